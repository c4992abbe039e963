"""One module for each command. Its docstring is its help, and it has `add_flags` and `run`."""
