"""Checks of anyone's edges: the guarantees, with witnesses, and the stretch."""
