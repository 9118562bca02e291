"""Diaphragms and leaning columns that give a number other than the one meant, and so must draw a warning."""

import re

import pytest

import sidesway as sw
from small_frames import FIXED, building, frame

CORNERS = [(1, 1), (-1, 1), (-1, -1), (1, -1)]


def buckle(data, modes=1):
    return sw.buckle(sw.Model.from_dict(data), modes)


def tower(splay, diaphragm=True):
    """Without a diaphragm, its beams are stiff enough in plan to act as one."""
    nodes = {f"a{k}": ((2 + splay) * x, (2 + splay) * y, 0) for k, (x, y) in enumerate(CORNERS)}
    nodes |= {f"t{k}": (2 * x, 2 * y, 8) for k, (x, y) in enumerate(CORNERS)}
    stiff = {"A_factor": 1e3, "I_minor_factor": 1e4}
    members = [row for k in range(4) for row in [(f"a{k}", f"t{k}"), (f"t{k}", f"t{(k + 1) % 4}", stiff)]]
    supports, loads = {f"a{k}": FIXED for k in range(4)}, {f"t{k}": {"fz": -100} for k in range(4)}
    return frame(nodes, members, supports, loads, diaphragms=[{"id": "D", "z": 8}] * diaphragm)


@pytest.mark.parametrize("splay", [0.4, 0.8, 1.6])
def test_legs_that_squeeze_a_diaphragm_draw_a_warning_with_the_size_of_the_error(splay):
    def twist(result):
        return next(mode.factor for mode in result.modes if mode.kind == "twist")

    rigid, framed = buckle(tower(splay), 3), buckle(tower(splay, diaphragm=False), 3)
    (warning,) = rigid.warnings
    said = int(re.search(r"roughly (\d+) %", warning)[1]) / 100
    assert said == pytest.approx(twist(rigid) / twist(framed) - 1, rel=0.35)
    assert sw.second_order(sw.Model.from_dict(tower(splay))).warnings == (warning,)
    assert not framed.warnings


@pytest.mark.parametrize("splay", [0, 0.08, -0.8])
def test_legs_that_are_upright_or_stretch_a_diaphragm_draw_none(splay):
    assert not buckle(tower(splay)).warnings


@pytest.mark.parametrize("bays", [(1, 1), (40, 0)])
@pytest.mark.parametrize("shared", [True, False])
def test_floors_that_name_one_diaphragm_draw_a_warning(bays, shared):
    data = building(2, *bays)
    for row in data["nodes"]:
        row["diaphragm"] = None if row["z"] == 0 else "D4" if shared else f"D{row['z']}"
    data["diaphragms"] = [{"id": "D4"}, {"id": "D8"}][: 2 - shared]
    assert [text[:27] for text in buckle(data).warnings] == ['Diaphragm "D4" is not level'] * shared


@pytest.mark.parametrize(
    ("x", "y", "warned"), [(0, 1 / 500, True), (1 / 200, 1 / 200, True), (1 / 200, 0, False), (0, 0.1, False)]
)
def test_a_slight_lean_that_turns_a_column_draws_a_warning(x, y, warned):
    nodes = {"a": (0, 0, 0), "b": (5 * x, 5 * y, 5)}
    data = frame(nodes, [("a", "b", {"I_minor_factor": 0.2})], {"a": FIXED}, {"b": {"fz": -1}})
    assert ["out of plumb" in text for text in buckle(data).warnings] == [True] * warned
