"""Groups that are merged and never split."""

from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class Components(Generic[T]):
    """Every item starts in a group of its own. networkx has this too, but is slow to import."""

    def __init__(self) -> None:
        self._parent: dict[T, T] = {}

    def find(self, item: T) -> T:
        """The item that stands for this one's group.

        Args:
            item: Any item.
        """
        parent = self._parent
        while item in parent:
            parent[item] = parent.get(parent[item], parent[item])
            item = parent[item]
        return item

    def merge(self, first: T, second: T) -> bool:
        """Joins their groups. False if they were one already.

        Args:
            first: An item of one group.
            second: An item of the other.
        """
        kept, absorbed = self.find(first), self.find(second)
        if kept != absorbed:
            self._parent[absorbed] = kept
        return kept != absorbed
