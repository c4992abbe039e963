"""The two members that begin each JSON document that we write."""

FORMAT_VERSION = 1


def json_header(kind: str) -> dict[str, object]:
    return {"format": f"robustspanner-{kind}", "version": FORMAT_VERSION}
