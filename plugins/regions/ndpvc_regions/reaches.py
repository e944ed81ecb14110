"""Which of the usable edges each demand can use."""

from collections.abc import Iterator

import numpy as np

from ndpvc.graph import Expired, Graph, Indices, Mask
from ndpvc.plugin import Run


def reaches(run: Run, usable: Mask) -> Iterator[Indices]:
    """For each demand in turn. An edge that is not usable can put others out of its reach."""
    network, edges = run.network, np.flatnonzero(usable)
    lengths = network.graph.lengths
    ends = network.tails[edges], network.heads[edges]
    graph = Graph(network.node_count, *ends, None if lengths is None else lengths[edges])
    for demand in network.demands:
        if run.deadline.expired:
            raise Expired
        yield edges[graph.useful_edges(demand.longest_trip)]
