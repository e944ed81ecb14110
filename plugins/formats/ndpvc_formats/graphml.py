"""GraphML 1.0."""

from ndpvc import Instance
from ndpvc.plugin import Source, show

from .attributed import Item, to_instance
from .xml_tree import Element, parse


def read(source: Source) -> Instance:
    root = parse(source)
    graphs = root.all("graph")
    if root.tag != "graphml" or len(graphs) != 1:
        raise source.error("expected <graphml> with exactly one <graph>", f"line {root.line}")
    [graph] = graphs
    for element in (
        *graph.all("hyperedge"),
        *graph.all("node", "graph"),
        *graph.all("edge", "graph"),
    ):
        raise source.error(
            "hyperedges and nested graphs cannot be links and nodes", f"line {element.line}"
        )
    keys = {key.attributes.get("id"): key for key in root.all("key")}

    def item(element: Element, *ends: str) -> Item:
        place = f"line {element.line}"
        if missing := [end for end in ends if end not in element.attributes]:
            raise source.error(f"<{element.tag}> needs the attribute {missing[0]}", place)
        values = dict(defaults[element.tag])
        if element.tag == "edge" and "id" in element.attributes:
            values["id"] = element.attributes["id"]
        for data in element.all("data"):
            if (key := keys.get(data.attributes.get("key"))) is None:
                raise source.error(
                    f"the key {show(data.attributes.get('key'))} is not declared", place
                )
            values[_title(key)] = data.text
        return Item(place, tuple(element.attributes[end] for end in ends), values)

    defaults = {
        kind: {
            _title(key): default.text
            for key in keys.values()
            for default in key.all("default")
            if key.attributes.get("for", "all") in (kind, "all")
        }
        for kind in ("node", "edge")
    }
    usual = str(graph.attributes.get("edgedefault") == "directed").lower()
    edges = graph.all("edge")
    directed = any(edge.attributes.get("directed", usual) in ("true", "1") for edge in edges)
    nodes = [item(node, "id") for node in graph.all("node")]
    return to_instance(source, nodes, [item(edge, "source", "target") for edge in edges], directed)


def _title(key: Element) -> str:
    return key.attributes.get("attr.name") or key.attributes.get("id", "")
