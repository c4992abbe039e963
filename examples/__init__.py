"""The reference implementation, and the scripts behind the manual's figures."""
