"""Points from files, and edges to and from files."""
