"""Refuses a model that would not fit, before it is built."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..errors import TooLargeError

# What a flow variable with its share of the rows takes in Python, SCIP and the LP together.
BYTES_PER_VARIABLE = 6000


def most_variables() -> float:
    """How many variables fit in the memory that this process may use."""
    limits = [math.inf]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    limits += cgroup_limits()
    with suppress(ImportError):
        import resource  # not on Windows

        if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) > 0:
            limits.append(address_space)
    return min(limits) / BYTES_PER_VARIABLE


def cgroup_limits(root: Path = Path("/")) -> Iterator[int]:
    """Of this process's control group and of those above it, in either version of Linux's."""
    lines = ["0::/"]
    with suppress(ValueError, OSError):
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    for line in lines:
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and "memory" not in controllers.split(","):
            continue
        mount = root / "sys/fs/cgroup" / controllers
        name = "memory.limit_in_bytes" if controllers else "memory.max"
        for folder in (own := Path(group.lstrip("/")), *own.parents):
            with suppress(ValueError, OSError):  # no limit reads "max"
                yield int((mount / folder / name).read_text())


def require_memory(variables: int, share: float = 1.0) -> None:
    """For a formulation's `build`: raises `TooLargeError`, as a refusal, if its model would not
    fit.

    Args:
        variables: How many it is going to add.
        share: How much memory one of them takes, compared with one of a whole MIP.
    """
    if variables * share > (most := most_variables()):
        needed, present = (count * BYTES_PER_VARIABLE / 1e9 for count in (variables * share, most))
        raise TooLargeError(
            f"would have {variables:,} variables and need about {needed:,.1f} GB of memory, "
            f"where there are {present:,.1f} GB"
        )
