"""Badly meshed solids and loosely named tables must not pass by what was left out."""

import itertools
import re
import struct
from pathlib import Path

import pytest

INSIDE = "w,40,50,50,4\nw,60,50,50,4\n"


def side(axis, high, size, out=0.0):
    """A face of a block at the origin, as OBJ, moved outwards by `out`."""
    lines = []
    for corner in [(0, 0), (1, 0), (1, 1), (0, 1)][:: 1 if high else -1]:
        point = [0.0] * 3
        point[axis] = size[axis] + out if high else -out
        for k in (1, 2):
            point[(axis + k) % 3] = corner[k - 1] * size[(axis + k) % 3]
        lines.append("v {} {} {}\n".format(*point))
    return "".join(lines) + "f -4 -3 -2 -1\n"


def sides(size=(100, 100, 100), out=0.0):
    return [side(axis, high, size, out) for axis, high in itertools.product(range(3), (0, 1))]


def moved(faces, step, mirror=1):
    def move(vertex):
        x, y, z = map(float, vertex.groups())
        return f"v {mirror * x + step[0]} {y + step[1]} {z + step[2]}"

    return re.sub(r"v (\S+) (\S+) (\S+)", move, "".join(faces))


def write_two_blocks(step):
    """As binary STL, whose coordinates are floats."""
    vertices = re.findall(r"v (\S+) (\S+) (\S+)", "".join(sides()) + moved(sides(), step))
    corners = [4 * side + k for side in range(12) for k in (0, 1, 2, 0, 2, 3)]
    numbers = [float(number) for corner in corners for number in vertices[corner]]
    faces = (struct.pack("<12x9f2x", *numbers[i : i + 9]) for i in range(0, len(numbers), 9))
    Path("m.stl").write_bytes(struct.pack("<80xI", 24) + b"".join(faces))


@pytest.fixture
def check(clearance):
    def run(rows, faces, flags=""):
        Path("w.csv").write_text("part,x,y,z,diameter\n" + rows)
        Path("m.obj").write_text("".join(faces))
        return clearance(f"w.csv --against m.obj --strict {flags}")

    return run


def test_a_wire_that_dips_into_a_lidless_block_is_a_doubt(check):
    def dip(z):
        corners = [(-2000, 200), (30, 200), (30, z), (70, z), (70, 200), (200, 200)]
        return "".join(f"w,{x},50,{height},4\n" for x, height in corners)

    assert check(dip(50), sides()[:-1]).status == 3
    assert check(dip(150), sides()[:-1]).status == 0


@pytest.mark.parametrize(("z", "status"), [(5, 3), (15, 0), (-5, 0)])
def test_a_thin_plate_that_lost_a_face_is_a_doubt_within_it(check, z, status):
    wire = f"w,400,500,{z},2\nw,600,500,{z},2\n"
    assert check(wire, sides((1000, 1000, 10))[:-1]).status == status


@pytest.mark.parametrize(("bottom", "status"), [(80, 3), (110, 0)])
def test_a_bar_that_dips_into_a_lidless_block_is_a_doubt(clearance, bottom, status):
    Path("bar.obj").write_text(moved(sides((20, 20, 900)), (40, 40, bottom)))
    Path("m.obj").write_text("".join(sides()[:-1]))
    assert clearance("bar.obj m.obj --strict").status == status


def test_a_mirrored_bar_across_a_hollow_is_a_body(clearance):
    outline = [(0, 0), (90, 0), (90, 90), (70, 90), (70, 20), (20, 20), (20, 90), (0, 90)]
    channel = "".join(f"v {x} {y} {z}\n" for z in (0, 50) for x, y in outline)
    channel += "f 8 7 6 5 4 3 2 1\nf 9 10 11 12 13 14 15 16\n"
    channel += "".join(f"f {i} {i % 8 + 1} {i % 8 + 9} {i + 8}\n" for i in range(1, 9))
    Path("m.obj").write_text(channel + moved(sides((70, 9, 9)), (80, 50, 20), mirror=-1))
    assert clearance("m.obj --bodies").status == 1


def test_faces_that_have_come_apart_still_surround_a_wire(check):
    assert check(INSIDE, sides(out=0.5)).status == 3
    assert check(INSIDE, sides(out=0.5)[-2:]).status == 0


def test_ignoring_one_face_does_not_ignore_the_solid(check):
    groups = [f"g side{i}\n{face}" for i, face in enumerate(sides())]
    assert [row["status"] for row in check(INSIDE, groups, "--ignore w:m/side0").rows] == ["inside"]
    assert check(INSIDE, groups, "--ignore w:m/*").status == 3


@pytest.mark.parametrize(("z", "status"), [(102.001, 0), (102.1, 1)])
def test_parts_that_rounding_has_parted_still_touch(check, z, status):
    wire = f"w,0,50,{z},4\nw,100,50,{z},4\n"
    assert check(wire, sides(), "--min 3 --touch 0.5").status == status


@pytest.mark.parametrize(("bottom", "status"), [(-4.5, 1), (-0.5, 0)])
def test_small_faces_that_go_through_a_sheet_do_not_only_touch(clearance, bottom, status):
    strip = "".join(
        f"v 30 40 {z}\nv 31 40 {z}\nv 31 40 {z + 1}\nv 30 40 {z + 1}\nf -4 -3 -2 -1\n"
        for z in (bottom + i for i in range(9))
    )
    Path("strip.obj").write_text(strip)
    Path("sheet.obj").write_text(sides()[4])
    assert clearance("strip.obj sheet.obj --touch 1").status == status


def test_a_branch_does_not_excuse_two_trunks_that_cross(check):
    trunks = "a,0,0,500,20\na,900,0,500,20\nb,450,-400,500,20\nb,450,400,500,20\n"
    branch = "c,450,0,500,5\nc,450,0,900,5\n"
    assert check(trunks + branch, sides()).findings == [("a", "b", "clash", -20)]


def test_a_thin_wire_that_laps_its_trunk_is_a_clash_though_rounded(check):
    trunk = "t,0,0,500,20\nt,1000,0,500,20\n"
    [finding] = check(trunk + "a,990,0.05,500.05,4\na,2000,0,500,4\n", sides()).findings
    assert finding[:3] == ("t", "a", "clash")


def test_only_part_groups_the_rows_of_a_shape_table(clearance):
    Path("t.csv").write_text("kind,Name,x,y,z,diameter\npoint,ball,0,0,0,4\npoint,ball,3,0,0,4\n")
    assert clearance("t.csv").findings == [("ball", "ball#2", "clash", -1)]
    assert clearance("t.csv --column Name=part").findings == []


@pytest.mark.parametrize(("numbers", "status"), [("1122", 3), ("1234", 0)])
def test_numbers_that_repeat_may_name_routes(clearance, numbers, status):
    points = ["0,0,500", "100,0,500", "50,-50,503", "50,50,503"]
    rows = "".join(f"{n},{point},4\n" for n, point in zip(numbers, points, strict=True))
    Path("t.csv").write_text("No.,x,y,z,diameter\n" + rows)
    assert clearance("t.csv --against block.obj --strict").status == status


@pytest.mark.parametrize(("order", "status"), [("1342", 3), ("1248", 0), ("4321", 0), ("1231", 0)])
def test_rows_out_of_their_order_are_a_doubt(clearance, order, status):
    rows = "".join(f"a,{n},{100 * i},0,500,4\n" for i, n in enumerate(order))
    Path("t.csv").write_text("part,Seq,x,y,z,diameter\n" + rows)
    assert clearance("t.csv --against block.obj --strict").status == status
    assert clearance("t.csv --against block.obj --strict --column Seq=ignore").status == 0


@pytest.mark.parametrize("heading", ["Margin", "Insulation Thickness (mm)", "Offset", "Clr"])
@pytest.mark.parametrize(("room", "status"), [(20, 3), (5, 0)])
def test_room_that_was_not_read_is_a_doubt_where_it_matters(clearance, heading, room, status):
    Path("t.csv").write_text(f"part,x,y,z,OD,{heading}\na,0,50,110,4,{room}\na,90,50,110,4,\n")
    assert clearance("t.csv --against block.obj --strict --units mm").status == status


@pytest.mark.parametrize(("room", "status"), [(20, 3), (5, 0)])
def test_room_around_a_shape_is_a_doubt_too(clearance, room, status):
    Path("t.csv").write_text(f"kind,x,y,z,diameter,Margin\npoint,50,50,110,4,{room}\n")
    assert clearance("t.csv --against block.obj --strict").status == status


def test_clr_in_capitals_is_only_a_bend_radius(clearance):
    Path("t.csv").write_text("part,x,y,z,OD,CLR\na,0,50,110,4,20\na,90,50,110,4,20\n")
    assert clearance("t.csv --against block.obj --strict").status == 0


@pytest.mark.parametrize(("z", "status"), [(104.9, 1), (5e6 + 104.9, 0)])
def test_a_distant_body_does_not_blur_its_file(clearance, z, status):
    write_two_blocks((0, 0, 5e6))
    Path("w.csv").write_text(f"part,x,y,z,diameter\nw,0,50,{z},4\nw,100,50,{z},4\n")
    assert clearance("w.csv m.stl --min 3 --strict").status == status


@pytest.mark.parametrize(
    ("before", "after", "status"),
    [
        ((70, 99), (70, 95), 1),
        ((70, 50), (170, 50), 1),
        ((70, 50), (70, 50), 0),
        ((70, 95), (70, 95.5), 0),
        ((70, 94), (70, 97), 1),
        ((170, 50), (170, 50), 0),
    ],
)
def test_an_accepted_place_must_stay_of_its_kind(check, before, after, status):
    def wire(x, z):
        return f"w,20,50,{z},8\nw,{x},50,{z},8\n"

    rows = check(wire(*before), sides(), "--min 3").out.splitlines()
    Path("ok.csv").write_text("".join(",".join(row.split(",")[:8]) + "\n" for row in rows))
    assert check(wire(*after), sides(), "--min 3 --accept ok.csv").status == status


@pytest.mark.parametrize(("turned", "status"), [(False, 3), (True, 0)])
def test_bodies_that_cannot_be_told_apart_are_a_doubt(clearance, turned, status):
    again = "f -4 -1 -2 -3\n" if turned else "f -4 -3 -2 -1\n"
    doubled = "".join(face + again for face in sides())
    Path("m.obj").write_text(doubled + moved(sides(), (300, 0, 0)))
    assert clearance("m.obj --bodies --strict").status == status


def test_a_route_that_also_passes_a_distant_body_is_judged_finely_here(clearance):
    write_two_blocks((5e6, 0, 0))
    corners = ["0,50,104.8", "100,50,104.8", "200,50,900", "5e6,50,900"]
    Path("w.csv").write_text("part,x,y,z,diameter\n" + "".join(f"w,{at},4\n" for at in corners))
    assert clearance("w.csv m.stl --min 3 --strict").status == 1
