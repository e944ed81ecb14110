"""The judge of every design. It shares no code with the graph routines or any strategy."""

from collections.abc import Iterable
from typing import Any

import attrs

from ..model.design import Design, Witness
from ..model.instance import Instance
from .built import BuiltNetwork
from .survival import find_witness


@attrs.frozen
class Verdict:
    """True if the design is valid. If not, `witness` says why."""

    cost: float
    witness: Witness | None

    @property
    def valid(self) -> bool:
        return self.witness is None

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        witness = self.witness.to_dict() if self.witness else None
        return {"valid": self.valid, "cost": self.cost, "witness": witness}


def verify(instance: Instance, design: Design | Iterable[str] | None = None) -> Verdict:
    """Checks a design, or a list of edge ids, or with neither the full graph."""
    if design is None:
        design = Design.everything(instance)
    elif not isinstance(design, Design):
        design = Design(tuple(design))
    design = design.completed(instance)
    witness = find_witness(BuiltNetwork(instance, design), instance.needs)
    return Verdict(design.cost(instance), witness)
