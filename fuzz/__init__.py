"""The fuzzing campaign. Run ``python -m fuzz --help``."""
