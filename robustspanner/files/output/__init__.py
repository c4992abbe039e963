"""Writing: edges, triangles or points (`contents`), in a format (`writers`), to a `destination`."""
