"""The node-link JSON of networkx, with its edges under "edges" or "links"."""

from typing import Any

from ndpvc import Instance
from ndpvc.plugin import Source

from .attributed import Item, to_instance


def read(source: Source) -> Instance:
    document = source.json()
    if "edges" in document and "links" in document:
        raise source.error('it has both "edges" and "links"')
    nodes = _items(source, document, "nodes", "id")
    edges = _items(
        source, document, "edges" if "edges" in document else "links", "source", "target"
    )
    return to_instance(source, nodes, edges, bool(document.get("directed")))


def _items(source: Source, document: dict[str, Any], key: str, *ends: str) -> list[Item]:
    if not isinstance(entries := document.get(key), list):
        raise source.error(f'expected a list "{key}"')
    items = []
    for index, entry in enumerate(entries):
        if not isinstance(entry, dict) or any(entry.get(end) is None for end in ends):
            raise source.error(f"expected an object with {' and '.join(ends)}", f"{key}[{index}]")
        ids = tuple(_text(entry.pop(end)) for end in ends)
        if isinstance(position := entry.get("pos"), list):
            entry = dict(zip("xy", position, strict=False)) | entry
        items.append(Item(f"{key}[{index}]", ids, entry))
    return items


def _text(node: object) -> str:
    """JSON has turned a tuple into a list."""
    return str(tuple(node) if isinstance(node, list) else node)
