import networkx as nx
import pytest

import ndpvc
from helpers import network


def test_the_design_as_a_networkx_graph():
    result = ndpvc.solve(network("a-b:1 a-b:2 a-b:3 b-c:9", "a-b"))
    graph = result.to_networkx()
    assert sorted(graph.edges(keys=True, data="cost")) == [
        ("a", "b", "a--b", 1),
        ("a", "b", "a--b#2", 2),
    ]
    assert list(nx.isolates(graph)) == ["c"]


def test_an_infeasible_result_has_no_graph():
    with pytest.raises(ndpvc.InputError, match="infeasible has no design"):
        ndpvc.solve(network("a-b", "a-b")).to_networkx()
