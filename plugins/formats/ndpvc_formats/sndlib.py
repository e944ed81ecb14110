"""What the two SNDlib formats share: the meaning of a link's costs and of a path length."""

from collections.abc import Sequence
from decimal import Decimal

from ndpvc import InputError

from .draft import number


def link_cost(setup: str | None, modules: Sequence[str]) -> float:
    """The setup cost plus the cheapest module."""
    amounts = [number("0" if setup is None else setup, "the setup cost")]
    amounts += [number(cost, "a module's cost") for cost in modules]
    if min(amounts) < 0:
        raise InputError(f"a cost cannot be negative, found {min(amounts):g}")
    return float(Decimal(str(amounts[0])) + Decimal(str(min(amounts[1:], default=0))))


def hop_limit(max_path_length: str | None) -> int | None:
    if max_path_length is None or max_path_length.strip().upper() == "UNLIMITED":
        return None
    length = number(max_path_length, "the maximum path length")
    if length < 1 or length != int(length):
        raise InputError(f"the maximum path length should be 1 or more hops, found {length:g}")
    return int(length)
