"""The limits on the design itself: required edges, and the degrees of nodes."""

from collections import Counter

import attrs

from ..model.design import Design
from ..model.instance import Instance


@attrs.frozen
class Breach:
    """A limit on the design itself that a design does not keep.

    Attributes:
        key: "required" if it lacks a required edge, or "max_degree" if a node has too many links.
        id: That of the edge or the node.
        links: How many the node has.
        limit: How many it may have.
    """

    key: str
    id: str
    links: int | None = None
    limit: int | None = None

    def __str__(self) -> str:
        return self.describe()

    def describe(self, instance: Instance | None = None) -> str:
        """With the instance, a link is named with its ends.

        Args:
            instance: The network with its demands and requirements.
        """
        if self.key == "required":
            name = instance.edge_by_id[self.id].label if instance else self.id
            return f"The required link {name} is missing."
        links = f"{self.links} link{'s' * (self.links != 1)}"
        return f"{self.id} has {links}, and may have at most {self.limit}."


def find_breaches(instance: Instance, design: Design) -> tuple[Breach, ...]:
    """The design must be completed."""
    if not instance.side_keys:
        return ()
    chosen = set(design.edges)
    missing = [
        Breach("required", e.id) for e in instance.edges if e.required and e.id not in chosen
    ]
    links = Counter(end for e in instance.edges if e.id in chosen for end in (e.source, e.target))
    crowded = (
        Breach("max_degree", node, links[node], limit)
        for node, limit in instance.degree_limits.items()
        if links[node] > limit
    )
    return (*missing, *crowded)
