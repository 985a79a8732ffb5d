"""What enters a shell by a hole or an open end, and bodies that share walls."""

import itertools
import math
import random
from pathlib import Path

import pytest


def block(low, high, cuts=1):
    """Its triangles, pointing outwards. The top's come last."""
    faces = []
    for axis, side, i, j in itertools.product(range(3), (0, 1), range(cuts), range(cuts)):
        quad = []
        for di, dj in [(0, 0), (1, 0), (1, 1), (0, 1)]:
            share = {axis: side, (axis + 1) % 3: (i + di) / cuts, (axis + 2) % 3: (j + dj) / cuts}
            quad.append(tuple(low[k] + share[k] * (high[k] - low[k]) for k in range(3)))
        faces += [half if side else half[::-1] for half in (quad[:3], [quad[0], *quad[2:]])]
    return faces


def turned(*outline, steps=16):
    """The surface that an outline of (x, radius) sweeps about the x axis."""
    faces = []
    for (start, end), i in itertools.product(itertools.pairwise(outline), range(steps)):
        quad = []
        for (x, radius), k in [(start, i), (start, i + 1), (end, i + 1), (end, i)]:
            angle = math.tau * (k % steps) / steps
            quad.append((x, radius * math.cos(angle), radius * math.sin(angle)))
        faces += [quad[:3], [quad[0], *quad[2:]]]
    return faces


def write(name, faces):
    corners = "".join("v {} {} {}\n".format(*corner) for face in faces for corner in face)
    indices = "".join(f"f {i + 1} {i + 2} {i + 3}\n" for i in range(0, 3 * len(faces), 3))
    Path(name).write_text(corners + indices)


@pytest.fixture
def wire_status(clearance):
    def run(faces, start, end):
        write("m.obj", faces)
        rows = "".join("w,{},{},{},4\n".format(*point) for point in (start, end))
        Path("w.csv").write_text("part,x,y,z,diameter\n" + rows)
        return clearance("w.csv --against m.obj --min 1 --strict").status

    return run


SLEEVE = turned((0, 20), (1000, 20))
CUBE = block((0, 0, 0), (100, 100, 100))
LIDLESS = CUBE[:-2]


@pytest.mark.parametrize(
    ("ends", "status"), [((200, 3000), 1), ((1200, 200), 1), ((1010, 3000), 0)]
)
def test_a_wire_that_enters_a_solid_by_a_small_hole_is_inside(wire_status, ends, status):
    def is_lost(face):
        return all(500 <= x <= 550 and 500 <= y <= 550 and z == 1000 for x, y, z in face)

    holed = [face for face in block((0, 0, 0), (1000, 1000, 1000), 20) if not is_lost(face)]
    assert wire_status(holed, *((525, 525, z) for z in ends)) == status


def test_a_wire_through_a_cracked_sleeve_is_a_doubt(wire_status):
    jitter = random.Random(2)
    cracked = [[[v + jitter.uniform(-1e-4, 1e-4) for v in p] for p in face] for face in SLEEVE]
    assert wire_status(cracked, (-1500, 3, 2), (1100, 3, 2)) == 3
    assert wire_status(cracked, (-1500, 30, 2), (1100, 30, 2)) == 0


@pytest.mark.parametrize("back", [[face[::-1] for face in SLEEVE], turned((1000, 20), (0, 20))])
def test_a_sleeve_with_two_sides_is_still_open(wire_status, back):
    assert wire_status(SLEEVE + back, (100, 3, 2), (900, 3, 2)) == 3


def test_a_bush_in_a_bush_keeps_its_bore(wire_status):
    def bush(inner, outer):
        return turned((0, inner), (0, outer), (100, outer), (100, inner), (0, inner))

    faces = bush(20, 40) + bush(10, 20)
    random.Random(1).shuffle(faces)
    assert wire_status(faces, (-400, 0, 0), (600, 0, 0)) == 0
    assert wire_status(faces, (40, 15, 0), (60, 15, 0)) == 1


@pytest.mark.parametrize("seed", range(4))
def test_the_middle_one_of_nine_blocks_is_solid(wire_status, seed):
    corners = itertools.product((-100, 0, 100), repeat=2)
    faces = [face for x, y in corners for face in block((x, y, 0), (x + 100, y + 100, 100))]
    random.Random(seed).shuffle(faces)
    assert wire_status(faces, (40, 50, 50), (60, 50, 50)) == 1


def test_a_plug_that_fills_a_cavity_is_not_clear(wire_status):
    hollow = block((-50, -50, -50), (150, 150, 150)) + [face[::-1] for face in CUBE]
    assert wire_status(hollow, (40, 50, 50), (60, 50, 50)) == 0
    assert wire_status(hollow + CUBE, (40, 50, 50), (60, 50, 50)) != 0


def test_a_lid_that_rests_on_an_opening_has_not_entered(clearance):
    write("box.obj", LIDLESS)
    write("lid.obj", block((-10, -10, 100), (110, 110, 110), 3))
    assert clearance("box.obj lid.obj --touch 0.1 --strict").status == 0


def test_an_allowed_touch_does_not_excuse_what_enters(clearance):
    write("sleeve.obj", SLEEVE)
    write("rod.obj", turned((-9000, 0), (-9000, 5), (3000, 5), (3000, 0)))
    assert clearance("sleeve.obj rod.obj --touch 5 --strict").status == 3
