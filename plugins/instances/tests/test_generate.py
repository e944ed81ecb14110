import statistics

import pytest

import ndpvc
from helpers import SLOW, run

# Table 1 of Arslan, Jabali and Laporte (2020): nodes, edges, demands and the mean H_min.
GRIDS = {
    **{"C-1": (100, 342, 5, 4.7), "C-2": (100, 342, 10, 5.4), "C-3": (400, 1482, 5, 4.7)},
    **{"C-4": (400, 1482, 10, 5.05), "C-5": (400, 1482, 20, 5.75), "C-6": (900, 3422, 5, 4.65)},
    **{"C-7": (900, 3422, 10, 5.4), "C-8": (900, 3422, 20, 5.6), "C-9": (900, 3422, 30, 5.9)},
    **{"D-1": (25, 72, 10, 3.8), "D-2": (49, 156, 10, 5.2), "D-3": (100, 342, 10, 8.2)},
    **{"D-4": (100, 342, 45, 8.1), "D-5": (400, 1482, 10, 14.6)},
}
SIZES = [
    (n, m, d)
    for n, m in [(50, 122), (50, 245), (75, 277), (75, 555), (100, 495), (100, 990)]
    for d in (10, 45)
]
H_MIN = {
    "E": [7.6, 8.6, 4.6, 4.8, 5.6, 8.6, 4.4, 4.6, 5.2, 7.2, 4.0, 4.8],
    "R": [4.6, 5.2, 2.8, 3.0, 3.8, 4.2, 2.6, 2.8, 3.6, 4.0, 2.0, 3.0],
}
TABLE_1 = GRIDS | {f"{f}-{i + 1}": (*SIZES[i], H_MIN[f][i]) for f in "ER" for i in range(12)}


@pytest.mark.parametrize("name", TABLE_1)
def test_the_sizes_of_table_1(name):
    *sizes, h_min = TABLE_1[name]
    few = name.startswith("C") and not SLOW
    instances = [ndpvc.generate(name, seed) for seed in range(1, 5 if few else 11)]
    assert {(len(i.nodes), len(i.edges), len(i.demands)) for i in instances} == {tuple(sizes)}
    mean = statistics.mean(ndpvc.with_options(i, hops="min").hops for i in instances)
    assert mean == pytest.approx(h_min, abs=1.5)


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("C-1", "80956007e77bff3f49eb10db8851a9ce"),
        ("R-3", "e649bdab690df4a1f9da2aae6b739293"),
        ("TE41-10", "0cb4b03f8a24fe2b086f092170ad0f32"),
    ],
)
def test_a_seed_gives_the_same_network_everywhere_and_for_ever(name, digest):
    assert ndpvc.generate(name, 1).hash == digest != ndpvc.generate(name, 2).hash


def test_any_size_from_the_command_line(tmp_path):
    done = run(
        "generate",
        "E",
        "--nodes",
        30,
        "--density",
        0.5,
        "--terminals",
        4,
        "-o",
        tmp_path / "e.json",
    )
    instance = ndpvc.read(tmp_path / "e.json")
    assert (done.returncode, len(instance.edges), len(instance.demands)) == (0, 217, 6)
    assert ndpvc.verify(instance)


def test_reliabilities_rise_with_cost_or_at_random():
    by_cost, at_random = (
        ndpvc.generate("D-1", base_reliability=0.8, reliability=r) for r in ("cost", "random")
    )
    chances = [
        [e.reliability for e in sorted(i.edges, key=lambda e: e.cost)] for i in (by_cost, at_random)
    ]
    assert (chances[0] == sorted(chances[0]), chances[1] == sorted(chances[1])) == (True, False)
    assert (chances[0][-1], min(chances[1]) >= 0.8, by_cost.problem) == (
        0.9999999,
        True,
        "ndpvc-per",
    )


def test_close_and_far_change_only_what_they_mark():
    plain, close = ndpvc.generate("TC-5"), ndpvc.generate("TC-5", close=1, reliable_factor=1.5)
    far = ndpvc.generate("TC-5", far=8, upgrade=True)
    assert sum(edge.reliable for edge in close.edges) == 20 + 19
    assert sum(edge.reliable_cost is not None for edge in far.edges) == 28
    assert [e.cost for e in close.edges] == [
        p.cost * (1.5 if c.reliable else 1) for p, c in zip(plain.edges, close.edges, strict=True)
    ]
    assert [e.cost for e in far.edges] == [e.cost for e in plain.edges]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("C-10", {}, "Did you mean"),
        ("C", {"nodes": 50}, "a square number"),
        ("D", {"demands": 3}, "has no such option"),
        ("TC", {"demands": 21}, "too few"),
        ("E", {"nodes": 10**6}, "possible edges"),
        ("E", {"base_reliability": 85}, "below 1"),
    ],
)
def test_bad_options_are_explained(name, options, message):
    with pytest.raises(ndpvc.InputError, match=message):
        ndpvc.generate(name, **options)
