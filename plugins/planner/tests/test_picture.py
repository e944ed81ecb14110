"""The still picture."""

import sys
import warnings
from xml.etree import ElementTree as ET

import attrs
import pytest

import ndpvc
from helpers import catalog, network
from ndpvc import Demand, Design, Edge, Instance, Node

Picture = catalog().writers["picture"][0]
PngPicture = sys.modules[Picture.__module__].PngPicture


def texts(instance, design=None):
    picture = Picture().write(instance, design or Design.everything(instance))
    return [element.text for element in ET.fromstring(picture).findall(".//{*}text")]


def pair(first, second, **fields):
    nodes, edges = [Node(first), Node(second)], [Edge(first, second, 1)]
    return Instance(nodes=nodes, edges=edges, demands=[Demand(first, second)], k=1, **fields)


def written(instance, path):
    ndpvc.write_design(ndpvc.solve(instance, time_limit=5), path)
    return path.read_bytes()


def test_the_suffix_decides_the_format(tmp_path):
    assert written(pair("a", "b"), tmp_path / "a.png").startswith(b"\x89PNG")
    assert ET.fromstring(written(pair("a", "b"), tmp_path / "a.svg")).tag.endswith("svg")


def test_names_stay_text():
    hostile, formula = "</script><img src=x onerror=alert(1)>", r"$\frac{$ & $x$"
    assert {hostile, formula, "bell "} <= set(texts(pair(hostile, formula, name="bell\a")))


def test_the_legend_has_the_kinds_of_link_that_occur():
    edges = [
        Edge("a", "b", 1, existing=True),
        Edge("a", "b", 1200),
        Edge("b", "c", 1, reliable_cost=3),
        Edge("a", "c", 9),
    ]
    instance = attrs.evolve(network("a-b b-c", "a-c"), edges=edges)
    shown = texts(instance, Design(["a--b#2"], ["b--c"]))
    assert {"To build", "Existing", "Upgraded to reliable", "Not used"} <= set(shown)
    assert "Reliable" not in shown
    assert any(line.startswith("Cost 1,203") for line in shown)


def test_a_design_that_is_not_valid_says_so():
    assert any("Not valid" in line for line in texts(network("a-b", "a-b")))


def test_the_same_design_gives_the_same_bytes():
    instance = network("a-b b-c c-a", "a-b")
    assert len({Picture().write(instance, Design.everything(instance)) for _ in range(2)}) == 1


@pytest.mark.parametrize("count", [0, 1])
def test_a_network_with_no_links_has_a_picture(count):
    assert "There are no demands." in texts(
        Instance(nodes=[Node("a")] * count, edges=[], demands=[])
    )


def test_letters_that_no_font_has_get_one_warning():
    instance = pair("\U0010fff0", "\U0010fff1")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        PngPicture().write(instance, Design.everything(instance))
    assert [entry.category for entry in caught] == [ndpvc.InputWarning]
