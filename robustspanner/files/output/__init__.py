"""Writing: where a result goes, and in which format."""
