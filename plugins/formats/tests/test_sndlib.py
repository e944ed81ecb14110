import pytest

import ndpvc

NATIVE = """?SNDlib native format; type: network; version: 1.0
# a comment
META (
  unit = MBIT (per second)
)
NODES (
  Köln ( 6.96 50.94 )
  Bonn ( 7.10 50.73 )
  Aachen ( 6.08 50.78 )
)
LINKS (
  L1 ( Köln Bonn ) 0.00 0.00 1.00 0.10 ( 40.00 9.00 10.00 0.20 )
  L#2 ( Bonn Aachen ) 0.00 0.00 1.00 7.00 ( )  # no modules
)
DEMANDS (
  D1 ( Köln Aachen ) 1 5.00 UNLIMITED
  D2 ( Aachen Köln ) 1 5.00 3
)
ADMISSIBLE_PATHS (
  D1 (
    P1 ( L1 L#2 )
  )
)
"""
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Köln"><coordinates><x>6.96</x><y>50.94</y></coordinates></node>
   <node id="Bonn"><coordinates><x>7.10</x><y>50.73</y></coordinates></node>
   <node id="Aachen"><coordinates><x>6.08</x><y>50.78</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Köln</source><target>Bonn</target><setupCost>0.1</setupCost>
    <additionalModules>
     <addModule><capacity>40</capacity><cost>9</cost></addModule>
     <addModule><capacity>10</capacity><cost>0.2</cost></addModule>
    </additionalModules>
   </link>
   <link id="L#2"><source>Bonn</source><target>Aachen</target><setupCost>7</setupCost></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Köln</source><target>Aachen</target>
   <maxPathLength>3</maxPathLength></demand>
 </demands>
</network>
"""


def read(tmp_path, text, encoding=None, **options):
    path = tmp_path / "net.dat"
    path.write_bytes(text.encode(encoding or ("latin-1" if text.startswith("<") else "utf-8")))
    return ndpvc.read(path, **options)


@pytest.mark.parametrize("text", [NATIVE, XML, NATIVE.replace("\n", "\r\n")])
@pytest.mark.parametrize("encoding", [None, "utf-8-sig", "utf-16"])
def test_both_formats_give_the_same_instance(tmp_path, text, encoding):
    instance = read(tmp_path, text, encoding)
    assert [(edge.id, edge.cost) for edge in instance.edges] == [("L1", 0.3), ("L#2", 7)]
    assert instance.demands == (ndpvc.Demand("Köln", "Aachen", hops=3),)
    assert (instance.nodes[0], instance.coordinates) == (
        ndpvc.Node("Köln", 6.96, 50.94),
        "geographic",
    )


def test_a_legacy_code_page_is_read_with_a_warning(tmp_path):
    with pytest.warns(ndpvc.InputWarning, match="line 7: .*Windows-1252"):
        assert read(tmp_path, NATIVE, "cp1252").nodes[0].id == "Köln"


def test_a_link_without_any_cost_is_free_with_a_warning(tmp_path):
    with pytest.warns(ndpvc.InputWarning, match="line 16: .* costs 0"):
        assert read(tmp_path, XML.replace("<setupCost>7</setupCost>", "")).edges[1].cost == 0


def test_links_listed_in_both_directions_become_one(tmp_path):
    back = "  B1 ( Bonn Köln ) 0 0 0 4 ( )\n"
    both = NATIVE.replace("  L#2", back + "  B2 ( Aachen Bonn ) 0 0 0 1 ( )\n  L#2", 1)
    with pytest.warns(ndpvc.InputWarning, match="--keep-parallel"):
        assert [(e.id, e.cost) for e in read(tmp_path, both).edges] == [("L1", 4), ("B2", 7)]
    assert len(read(tmp_path, both, keep_parallel=True).edges) == 4
    assert len(read(tmp_path, NATIVE.replace("  L#2", back + "  L#2", 1)).edges) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NATIVE.replace("( Köln Bonn", "( Koeln Bonn"), 'line 12: "Koeln" is not a node.*"Köln"'),
        (NATIVE.replace("0.10 (", "nan ("), "line 12: the setup cost should be a number"),
        (NATIVE.replace("9.00", "-9.00"), "line 12: a cost cannot be negative"),
        (NATIVE.replace(" 0.20 )", " )"), "line 12: each module needs"),
        (NATIVE.replace("L#2 (", "L1 ("), 'line 13: two edges have the id "L1"'),
        (NATIVE.replace("5.00 3", "3"), "line 17: a demand is written as"),
        (NATIVE.replace("LINKS", "LINK"), "line 11: expected a section"),
        (NATIVE.replace("type: network", "type: solution"), "line 1: this is an SNDlib solution"),
        (NATIVE[: NATIVE.index("  D2")], "line 16: the file ends inside DEMANDS"),
        (NATIVE[: NATIVE.index("DEMANDS")], "the section DEMANDS is missing"),
        (XML[:400], "line 8, column .*cut off"),
        (XML.replace("<target>Bonn</target>", ""), "line 10: <link> needs a <target>"),
        (XML.replace("<network ", '<!DOCTYPE n [<!ENTITY a "b">]><network '), "entities"),
        (XML.replace("<links>", "<links>" + "<a>" * 5000), "nested more than 100"),
        (XML.replace("ISO-8859-1", "martian"), "encoding"),
    ],
    ids=lambda value: value if len(value) < 70 else "",
)
def test_a_defect_is_reported_with_its_line(tmp_path, text, message):
    with pytest.raises(ndpvc.InputError, match=f"net.dat.*{message}"):
        read(tmp_path, text)
