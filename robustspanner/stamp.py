"""The two members that begin each JSON document that we write."""

from typing import Any

FORMAT_VERSION = 1


def stamp(kind: str) -> dict[str, Any]:
    return {"format": f"robustspanner-{kind}", "version": FORMAT_VERSION}
