"""Refuses a model that would not fit, before it is built."""

import math
import os
from contextlib import suppress
from pathlib import Path

from ..errors import InputError

# What a flow variable with its share of the rows takes in Python, SCIP and the LP together.
BYTES_PER_VARIABLE = 6000


def most_variables() -> float:
    """How many variables fit in the memory that this process may use."""
    limits = [math.inf]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(ValueError, OSError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    with suppress(ImportError):
        import resource  # not on Windows

        if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) > 0:
            limits.append(address_space)
    return min(limits) / BYTES_PER_VARIABLE


def require_memory(variables: int, share: float = 1.0) -> None:
    """For a formulation's `build`, where the `InputError` is a refusal.

    `share` is how much a variable takes, compared with one of a whole MIP.
    """
    if variables * share > (most := most_variables()):
        needed, present = (count * BYTES_PER_VARIABLE / 1e9 for count in (variables * share, most))
        raise InputError(
            f"would have {variables:,} variables and need about {needed:,.1f} GB of memory, "
            f"where there are {present:,.1f} GB"
        )
