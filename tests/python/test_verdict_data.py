"""Places, excuses, doubts and the options of reading."""

import subprocess

import circlet
import numpy as np
import pytest
import trimesh
from circlet import Arc3, File, Mesh, ModelWarning, Pieces, Point, Pose, Route, Scene, Segment

BOX = trimesh.creation.box([20, 20, 20])
RAIL = Route([[-99, 0, 0], [99, 0, 0]], diameter=2)
PINS = Point([[-50, 0, 2], [50, 0, 3]])


def statuses(rows):
    return [row.status for row in rows]


def test_places():
    parts = {"rail": RAIL, "pins": PINS}
    [worst] = circlet.clearance(parts, minimum=3).violations
    assert (worst.gap, worst.places, len(worst)) == (1, 2, 9)
    assert [row.gap for row in circlet.clearance(parts, minimum=3, places=True).violations] == [
        1,
        2,
    ]


def test_parts_with_no_names_are_accepted_one_by_one():
    balls = Point([[0, 0, 0], [1, 0, 0], [1, 0, 0]], tube=0.6)
    rows = circlet.clearance(balls, places=True).violations
    assert circlet.clearance(balls, accept=rows).verdict == "PASS"
    assert len(circlet.clearance(balls, accept=rows[1:2]).violations) == 2


def test_accepted_rows_and_files(tmp_path):
    parts = {"rail": RAIL, "pins": PINS}
    first = circlet.clearance(parts, minimum=3, places=True)
    one = circlet.clearance(parts, minimum=3, accept=first.violations[:1])
    assert ([row.gap for row in one.violations], statuses(one.excused)) == ([2], ["accepted"])
    assert list(one.columns(excused=True)["status"]) == ["near", "accepted"]

    signed = tmp_path / "signed.csv"
    pages = set()
    for comment in ("as drawn", "as built"):
        first.to_pandas().assign(comment=comment).to_csv(signed, index=False)
        both = circlet.clearance(parts, minimum=3, accept=signed)
        assert both.verdict == "PASS"
        both.write_report(tmp_path / "signed.html")
        pages.add((tmp_path / "signed.html").read_text())
    assert len(pages) == 2  # the comment is packed into the page
    worse = {"rail": RAIL, "pins": Point([[-50, 0, 1.5], [50, 0, 3]])}
    assert circlet.clearance(worse, minimum=3, accept=[signed]).verdict == "FAIL"
    signed.write_text("part_a,part_b\n")
    with pytest.raises(ValueError, match=r"signed\.csv:1: there is no column gap"):
        circlet.clearance(parts, accept=signed)


def test_touch():
    stack = [BOX, BOX.copy().apply_translation([3, 3, 19.5])]
    [clash] = circlet.clearance(stack, touch=0.1).violations
    assert clash.depth == pytest.approx(0.5, abs=0.05)
    excused = circlet.clearance(stack, touch=1).excused
    assert statuses(excused) == ["touch"]
    assert not circlet.clearance(stack, accept=excused).passed


def test_joint_reach():
    parts = [RAIL, Route([[0, 0, 0], [0, 50, 0]], diameter=2)]
    assert statuses(circlet.clearance(parts, minimum=3).excused) == ["joint"]
    assert statuses(circlet.clearance(parts, minimum=3, joint_reach=1).violations) == ["clash"]


def test_doubts_make_a_check_incomplete():
    parts = {"tray": Mesh(BOX.vertices, BOX.faces[:-4]), "nut": Point([0, 0, 0])}
    with pytest.warns(ModelWarning) as caught:
        lenient, strict = (circlet.clearance(parts, strict=strict) for strict in (False, True))
    assert (lenient.verdict, lenient.passed, strict.passed) == ("INCOMPLETE", True, False)
    [doubt] = strict.doubts
    assert (doubt.kind, {doubt.part, doubt.other}) == ("open shell", {"tray", "nut"})
    assert f"not checked: {doubt}" in [str(warning.message) for warning in caught]


def test_traits_and_declared_joints():
    scene = Scene()
    bend = Arc3([0, 0, 0], [10, 10, 0], [0, 20, 0], tube=2)
    scene.add(Pieces([bend, Segment([-50, 0, 0], [0, 0, 0], tube=2)]), "pipe")
    scene.add(BOX, "tank", pose=Pose(translation=[-61, 0, 0]))
    assert statuses(scene.clearance().violations) == ["clash"]
    scene.set_traits("pipe", pipe=True)
    assert scene.clearance(minimum=2).violations[0].gap == pytest.approx(1)
    scene.add_joint("pipe", "tank", [-50, 0, 0], radius=2)
    assert statuses(scene.clearance(minimum=2).excused) == ["joint"]


def test_own_doubts_and_stale_reports(tmp_path):
    scene = Scene()
    scene.add(RAIL, "rail")
    scene.add(PINS, "pins")
    scene.add_doubt("unknown size", "no handle", part="rail", envelope=Point([0, 0, 0], tube=9))
    passed = scene.clearance(strict=True)
    assert passed.passed
    scene.set_poses(Pose(translation=[50, 0, 0]), "pins")
    with pytest.warns(ModelWarning, match="no handle"):
        assert scene.clearance().doubts[0][:3] == ("unknown size", "rail", "pins")
    with pytest.raises(ValueError, match="has changed"):
        passed.write_report(tmp_path / "old.html")
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("ignore::circlet.ModelWarning")
def test_units_columns_and_bodies(tmp_path):
    table, mesh = tmp_path / "wires.csv", tmp_path / "two.stl"
    table.write_text("part,x (m),y (m),z (m),K7\nw,-1,0,0.02,4\nw,1,0,0.02,4\n")
    (BOX + BOX.copy().apply_translation([50, 0, 0])).export(mesh)
    options = {"minimum": 9, "units": "mm", "columns": {"K7": "diameter (mm)"}}
    rows = circlet.clearance(table, File(mesh), bodies=True, **options).violations
    assert [row.gap for row in rows] == pytest.approx([8, 8])
    scene = Scene()
    assert scene.read(table, units="cm", columns={"K7": "ignore"}) == range(1)
    np.testing.assert_allclose(scene.bounds(), [[-100, 0, 2], [100, 0, 2]])


@pytest.mark.filterwarnings("ignore::circlet.ModelWarning")
@pytest.mark.parametrize(
    "options", [{"flange_class": 900}, {"insulation": 40}, {"sheet": "B"}, {"mesh_tolerance": 1}]
)
def test_reading_options_act_as_the_commands_flags(options, build, checkout):
    plant = checkout / "examples/piping/plant.pcf"
    [(name, value)] = options.items()
    flags = ["--min", "50", "--" + name.replace("_", "-"), str(value)]
    done = subprocess.run([build / "circlet", "clearance", plant, *flags], capture_output=True)
    result = circlet.clearance(plant, minimum=50, **options)
    gaps = [float(line.split(b",")[3]) for line in done.stdout.splitlines()[1:]]
    assert gaps and [row.gap for row in result.violations] == gaps
    assert all(note.encode() in done.stderr for note in result.notes)
    assert len(result.doubts) == done.stderr.count(b"not checked: ")


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"units": "yd"}, ValueError),
        ({"flange_class": 7}, ValueError),
        ({"insulation": -1}, ValueError),
        ({"joint_reach": 0}, ValueError),
        ({"touch": -1}, ValueError),
        ({"accept": [3]}, TypeError),
        ({"minimun": 3}, TypeError),
    ],
)
def test_bad_options_are_named(options, error):
    with pytest.raises(error, match=next(iter(options))):
        circlet.clearance([RAIL, BOX], **options)
