"""The kind of link that would remove a cause."""

import networkx

from ndpvc import Failed, Instance
from ndpvc.cli import counted

from .causes import Cause

_MOST_NAMED = 6


def mend(instance: Instance, cause: Cause) -> str:
    need, hops = max(cause.demands, key=lambda entry: entry[1] or 0)
    ends = f"{need.source} and {need.target}"
    failed = cause.failed or Failed()
    other_way = _hardening(failed)
    if hops is None:
        apart = ", outside that risk group" if failed.risk_groups else ""
        sides = _sides(instance, failed, need.source, need.target)
        return f"Add a link between {sides}{apart}{other_way}."
    if cause.kind == "too-few-paths":
        return f"Add a link that opens one more short route, such as one between {ends}."
    limit = need.hops if cause.kind == "too-far" else need.backup_hops
    saved = counted(hops - (limit or 0), "hop")
    bypass = f" and avoids {failed}" if cause.failed else ""
    return f"Add a shortcut that saves {saved} between {ends}{bypass}{other_way}."


def _hardening(failed: Failed) -> str:
    if not failed.edges:
        return ""
    return f", or make {'that link' if len(failed.edges) == 1 else 'one of these links'} reliable"


def _sides(instance: Instance, failed: Failed, *ends: str) -> str:
    left: networkx.Graph[str] = networkx.Graph()
    left.add_nodes_from(node.id for node in instance.nodes)
    for edge in instance.edges:
        frail = not edge.reliable and edge.reliable_cost is None
        hit = edge.id in failed.edges or not set(edge.risk_groups).isdisjoint(failed.risk_groups)
        if not (frail and hit):
            left.add_edge(edge.source, edge.target)
    left.remove_nodes_from(failed.nodes)
    sides = sorted(
        ((networkx.node_connected_component(left, end), end) for end in ends),
        key=lambda s: len(s[0]),
    )
    return " and ".join(_side(*side) for side in sides)


def _side(nodes: set[str], end: str) -> str:
    if len(nodes) == 1:
        return end
    if len(nodes) <= _MOST_NAMED:
        return f"one of {{{', '.join(sorted(nodes))}}}"
    return f"any of the {len(nodes)} nodes on the side of {end}"
