"""Builds the library of machine code that a wheel carries. It is not installed. Start at `kernels`.

`python -m native` builds it in a checkout, and `hook` does so for pip.
"""
