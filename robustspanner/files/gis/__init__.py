"""Layers, well-known geometries and coordinate reference systems."""
