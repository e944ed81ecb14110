import attrs
import pytest

import ndpvc
from helpers import network


@pytest.fixture
def path(tmp_path):
    """A ring of six; the second demand has a hop limit of its own."""
    instance = network("a-b b-c c-d d-e e-f f-a", "", hops=4)
    demands = [ndpvc.Demand("a", "d"), ndpvc.Demand("a", "b", hops=5)]
    ndpvc.write(attrs.evolve(instance, demands=demands), tmp_path / "ring.json")
    return tmp_path / "ring.json"


@pytest.mark.parametrize(
    ("options", "limits"),
    [
        ({}, [(4, 4), (5, 5)]),
        ({"hops": 2}, [(2, 2), (2, 2)]),
        ({"hops": "min"}, [(3, 3), (3, 3)]),
        ({"hops": "min+1", "backup_hops": "+2"}, [(4, 6), (4, 6)]),
        ({"backup_hops": "+1"}, [(4, 5), (5, 6)]),
        ({"backup_hops": "7"}, [(4, 7), (5, 7)]),
    ],
)
def test_options_replace_the_file_and_a_result_recalls_them(path, options, limits):
    instance = ndpvc.read(path, **options)
    assert [(need.hops, need.backup_hops) for need in instance.needs] == limits
    requirements = ndpvc.solve(instance).to_dict()["requirements"]
    assert ndpvc.read(path, requirements=requirements).needs == instance.needs


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"backup_hops": 4}, r"4 \(from --backup-hops 4\) is below hops 5 \(from demands\[1\]"),
        ({"hops": "most"}, "--hops: expected a number, min or min"),
        ({"hops": "0"}, "--hops: expected a whole number of at least 1"),
        ({"backup_hops": "-1"}, "--backup-hops: expected a number"),
        ({"k": 0}, "-k: expected a whole number"),
        ({"failures": "edges,node"}, 'Did you mean "nodes"'),
        ({"resilience": 95}, "write 0.95"),
    ],
)
def test_a_bad_option_is_named(path, options, message):
    with pytest.raises(ndpvc.InputError, match=message):
        ndpvc.read(path, **options)


def test_extra_hops_need_a_hop_limit(tmp_path):
    ndpvc.write(network("a-b", "a-b"), tmp_path / "a.json")
    with pytest.raises(ndpvc.InputError, match="give --hops too"):
        ndpvc.read(tmp_path / "a.json", backup_hops="+1")


def test_an_option_without_effect_warns(path):
    with pytest.warns(ndpvc.InputWarning, match="--resilience has no effect"):
        ndpvc.read(path, resilience=0.9)


def test_failing_risk_groups_without_any_warns(path):
    with pytest.warns(ndpvc.InputWarning, match="no edge has any"):
        ndpvc.read(path, failures="risk_groups")
