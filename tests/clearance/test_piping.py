"""PCF models from file to verdict."""

import csv
import io
from pathlib import Path

import pytest

HEADER = "UNITS-BORE MM\nUNITS-CO-ORDS MM\n"


def component(kind, start, end, bore, *more):
    lines = [f"END-POINT {start} {bore}", f"END-POINT {end} {bore}", *more]
    return kind + "".join(f"\n    {line}" for line in lines) + "\n"


def pipe(start, end, bore=100, *more):
    return component("PIPE", start, end, bore, *more)


@pytest.fixture
def check(clearance):
    """Checks the pipelines A, B and so on, strictly."""

    def run(*lines, flags=""):
        named = (
            f"PIPELINE-REFERENCE {name}\n{text}" for name, text in zip("ABC", lines, strict=False)
        )
        Path("plant.pcf").write_text(HEADER + "".join(named))
        return clearance(f"plant.pcf --strict {flags}")

    return run


def across(x, z, bore=50):
    return pipe(f"{x} -3000 {z}", f"{x} 3000 {z}", bore)


def test_a_blind_flange_hides_the_end_of_its_pipe(check):
    line = pipe("0 0 0", "3000 0 0", 600) + component(
        "FLANGE-BLIND", "3000 0 0", "3048 0 0", 600, "RATING 150"
    )
    assert check(line, across(3200, 0), flags="--min 200").findings == [("A", "B", "near", 121.85)]


def test_an_assumed_flange_class_is_a_doubt_only_where_a_higher_one_matters(check):
    flange = component("FLANGE", "0 0 0", "89 0 0", 150)
    assert check(flange, across(40, 160)).findings == [("A", "B", "clash", -10.15)]
    doubted = check(flange, across(40, 180))
    assert (doubted.status, "--flange-class" in doubted.err) == (3, True)
    assert check(flange, across(40, 180), flags="--flange-class 150").status == 0
    assert check(flange, across(40, 180), flags="--flange-class 300").status == 1
    assert check(flange, across(40, 280)).status == 0


@pytest.mark.parametrize(
    ("spindle", "height", "status"),
    [("UP", 600, 3), ("UP", -600, 0), ("DOWN", -600, 3), ("SKEW", -600, 3), ("UP", 2000, 0)],
)
def test_a_valve_is_a_doubt_where_its_stem_may_be(check, spindle, height, status):
    valve = component("VALVE", "0 0 0", "267 0 0", 150, f"SPINDLE-DIRECTION {spindle}")
    run = check(valve, across(130, height), flags="--min 50")
    assert (run.status, "VALVE" in run.err and "plant.pcf line 4" in run.err) == (
        status,
        status == 3,
    )


def test_unknown_insulation_is_one_doubt_that_a_flag_settles(check):
    line = "    INSULATION-SPEC H\n" + "".join(
        pipe(f"{x} 0 0", f"{x + 100} 0 0") for x in range(0, 1000, 100)
    )
    beside = pipe("0 200 0", "1000 200 0")
    doubted = check(line, beside)
    assert (doubted.status, doubted.err.count("--insulation")) == (3, 1)
    assert check(line, beside, flags="--insulation 0").status == 0
    assert check(line, beside, flags="--insulation 100").findings == [("A", "B", "clash", -14.3)]
    assert check(line, pipe("0 900 0", "1000 900 0")).status == 0


OLET = "OLET\n    CENTRE-POINT 500 0 {}\n    BRANCH1-POINT 500 0 100 50\n"
HEADER_PIPE = pipe("0 0 0", "1000 0 0")
BRANCH = pipe("500 0 100", "500 0 900", 50)


@pytest.mark.parametrize(("start", "least"), [(0, 50), (1, 50), (57, 25)])
def test_an_olet_joins_its_header_in_either_pipeline(check, start, least):
    olet = OLET.format(start)
    flags = f"--min {least} --self"
    far = across(9000, 0)
    for lines in [(HEADER_PIPE + olet, BRANCH), (HEADER_PIPE, olet + BRANCH)]:
        assert check(*lines, flags=flags).status == 0
    assert check(HEADER_PIPE + olet + BRANCH, far, flags=flags).status == 0


def test_an_elbolet_joins_its_elbow(check):
    elbow = component("ELBOW", "500 -150 0", "500 0 -150", 100, "CENTRE-POINT 500 0 0")
    branch = OLET.format(0).replace("OLET", "ELBOLET") + BRANCH
    assert check(elbow, branch, flags="--min 50").status == 0
    assert check(elbow + branch, across(9000, 0), flags="--min 50 --self").status == 0


def test_a_pipe_that_ends_in_another_is_a_clash_unless_it_is_tapped(check):
    branch = pipe("500 0 0", "500 0 900", 50)
    assert check(HEADER_PIPE, branch).status == 1
    for indent in ["", "    "]:
        tap = f"{indent}TAP-CONNECTION\n    CO-ORDS 500 0 0 50\n"
        assert check(HEADER_PIPE + tap, branch).status == 0


@pytest.mark.parametrize(("gap", "status"), [(3, 0), (10, 0), (12, 1)])
def test_ends_face_each_other_across_a_gasket(check, gap, status):
    other = pipe(f"{1000 + gap} 0 0", "2000 0 0")
    assert check(HEADER_PIPE, other, flags="--min 50").status == status
    assert check(HEADER_PIPE, other, flags="--min 0.05 --units m").status == status


def test_an_eccentric_reducer_is_one_route_with_a_flat_side(check):
    reducer = "REDUCER-ECCENTRIC\n    END-POINT 0 0 0 300\n    END-POINT 203 0 -77.8 150\n"
    line = pipe("-900 0 0", "0 0 0", 300) + reducer + pipe("203 0 -77.8", "900 0 -77.8", 150)
    assert check(line, across(100, -250), flags="--self --min 60").findings == [
        ("A", "B", "near", 57.9)
    ]
    assert check(line, across(210, 60), flags="--self --min 10").status == 0


@pytest.mark.parametrize("flag", ["--outside-diameter 4=200", "--insulation 50", "--column K=x"])
def test_a_flag_that_matches_nothing_is_a_doubt(check, flag):
    run = check(HEADER_PIPE, across(9000, 0), flags=flag)
    assert (run.status, run.err.count(flag.split()[0])) == (3, 1)


def test_what_was_skipped_is_named_once(check):
    run = check(pipe("0 0 0", "9 0 0", 100, "JACKET-POINT 0 0 0 150"), across(9000, 0))
    assert (run.status, run.err.count("JACKET-POINT")) == (3, 1)


def test_info_gives_flat_ends_in_the_unit_asked_for(circlet):
    elbow = component("ELBOW", "1000 0 0", "1150 150 0", 100, "CENTRE-POINT 1150 0 0")
    Path("plant.pcf").write_text(HEADER + HEADER_PIPE + elbow)
    rows = csv.DictReader(io.StringIO(circlet("info plant.pcf --units cm").out))
    boxes = [[float(row[k + end]) for end in ("min", "max") for k in "xyz"] for row in rows]
    assert boxes == [
        pytest.approx([0, -5.715, -5.715, 100, 5.715, 5.715]),
        pytest.approx([100, -5.715, -5.715, 120.715, 15, 5.715]),
    ]


def test_a_stub_is_a_doubt_only_where_its_header_is_cut(check):
    cut = pipe("0 0 0", "500 0 0") + pipe("500 0 0", "1000 0 0")
    assert check(cut, pipe("501 0 30", "501 0 900", 25)).status == 3
    assert check(cut, pipe("540 0 30", "540 0 900", 25)).status == 1
    assert check(cut, pipe("500 0 -30", "500 0 900", 25)).status == 1
    assert check(HEADER_PIPE, pipe("500 0 30", "500 0 900", 25)).status == 1


def test_a_branch_with_no_tee_is_a_doubt_where_three_pipes_end(check):
    halves = pipe("0 0 0", "500 0 0"), pipe("500 0 0", "1000 0 0")
    up, down = (pipe("500 0 0", f"500 0 {z}") for z in (900, -900))
    for lines in [("".join(halves), up), (halves[0] + up, halves[1]), (up, "".join(halves))]:
        run = check(*lines)
        assert (run.status, run.err.count("no tee")) == (3, 1)
    assert check("".join(halves), up + down).status == 1
    assert check("".join(halves), up, down).status == 1


@pytest.mark.parametrize("length", [0.7, 2, 5, 20])
def test_a_sliver_of_another_line_may_lie_between_two_pipes(check, length):
    around = pipe("-900 0 0", "0 0 0", 300) + pipe(f"{length} 0 0", "900 0 0", 300)
    assert check(around, pipe("0 0 0", f"{length} 0 0", 300), flags="--self").status == 0
    assert check(around, pipe("400 0 0", f"{400 + length} 0 0", 300)).status == 1


def test_a_line_may_change_its_name_at_a_short_flanged_lateral(check):
    branch = ["CENTRE-POINT 0 0 0", "BRANCH1-POINT 70 0 70 200", "SKEY TYFL"]
    lateral = component("TEE", "-98 0 0", "98 0 0", 750, *branch) + pipe(
        "70 0 70", "700 0 700", 200
    )
    assert check(lateral, pipe("98 0 0", "2000 0 0", 750), flags="--flange-class 150").status == 0


@pytest.mark.parametrize("least", [20, 45, 50, 60, 100])
def test_a_branch_is_joined_to_the_header_behind_its_olet(check, least):
    header = pipe("0 0 0", "1000 0 0", 200) + OLET.format(0).replace("100 50", "140 50")
    assert check(header, pipe("500 0 140", "500 0 900", 50), flags=f"--min {least}").status == 0


@pytest.mark.parametrize("end", [500, 1000])
def test_a_thin_branch_is_joined_at_the_wall_of_a_large_header(check, end):
    header = pipe("0 0 0", f"{end} 0 0", 600) + OLET.format(0).replace("100 50", "304.8 25")
    assert check(header, pipe("500 0 304.8", "500 0 900", 25)).status == 0


@pytest.mark.parametrize(("start", "status"), [("0 0", 0), ("0 50", 0), ("40 0", 1)])
def test_an_olet_joins_the_pipe_that_it_points_at(check, start, status):
    y = start.split()[0]
    olet = f"OLET\n    CENTRE-POINT 500 {start}\n    BRANCH1-POINT 500 {y} 100 25\n"
    assert check(HEADER_PIPE, olet + pipe(f"500 {y} 100", f"500 {y} 900", 25)).status == status


def test_a_wire_that_ends_in_a_pipe_is_not_its_branch(check):
    Path("w.csv").write_text("part,x,y,z,diameter\nw,500,0,0,10\nw,500,900,0,10\n")
    assert check(HEADER_PIPE, flags="w.csv").findings == [("A", "w", "clash", -62.15)]


def test_a_fitting_does_not_join_a_line_that_runs_through_it(check):
    assert check(HEADER_PIPE, OLET.format(0) + BRANCH, across(500, 0)).status == 1
    tee = component("TEE", "400 0 0", "600 0 0", 100, "CENTRE-POINT 500 0 0")
    tee += "    BRANCH1-POINT 500 0 100 100\n"
    halves = [pipe(f"500 {y} 0", "500 0 0", 50) for y in (-900, 900)]
    assert check(tee, *halves).status == 1


@pytest.mark.parametrize(
    ("line", "status"),
    [("INSULATION_THICKNESS 99", 1), ("INSULATION-PURPOSE HOT", 3), ("INSULATION-WEIGHT 0.0", 0)],
)
def test_insulation_is_seen_under_other_keywords(check, line, status):
    assert check(pipe("0 0 0", "1000 0 0", 100, line), across(500, 150)).status == status


def test_a_bend_that_may_be_a_return_or_a_straight_is_a_doubt(check):
    bend = component("BEND", "0 0 0", "600 0 0", 100, "CENTRE-POINT 300 0 0")
    assert check(bend, across(300, 300)).status == 3
    assert check(bend + pipe("600 0 0", "900 0 0"), across(300, 300)).status == 0


@pytest.mark.parametrize(
    ("line", "status"),
    [("INSULATION-ON", 3), ("INSULATION-SPEC 25 mm/99 mm", 3), ('INSULATION-SPEC 25 mm (1")', 0)],
)
def test_insulation_with_no_one_thickness_is_a_doubt(check, line, status):
    assert check(pipe("0 0 0", "1000 0 0", 100, line), across(500, 150)).status == status


@pytest.mark.parametrize(("own", "status"), [("", 3), ("    INSULATION OFF\n", 0)])
def test_insulation_above_the_pipelines_holds_for_them(clearance, own, status):
    lines = f"PIPELINE-REFERENCE A\n{own}{across(0, 0)}PIPELINE-REFERENCE B\n{own}{across(0, 200)}"
    Path("plant.pcf").write_text(f"{HEADER}INSULATION-SPEC H\n{lines}")
    assert clearance("plant.pcf --strict").status == status


@pytest.mark.parametrize("kind", ["LAPJOINT-RING", "LAPJOINT-STUBEND"])
def test_a_lap_joint_is_as_wide_as_its_flange(check, kind):
    joint = component(kind, "0 0 0", "89 0 0", 150, "RATING 150")
    assert check(joint, across(40, 160)).findings == [("A", "B", "clash", -10.15)]


@pytest.mark.parametrize(("offset", "status"), [(100, 3), (130, 0)])
def test_the_tip_of_a_mitre_is_a_doubt(check, offset, status):
    corner = pipe("-900 0 0", "0 0 0", 200) + pipe("0 0 0", "0 900 0", 200)
    riser = pipe(f"{offset} -{offset} -500", f"{offset} -{offset} 500", 25)
    assert check(corner, riser, flags="--self").status == status


@pytest.mark.parametrize(("end", "status"), [(-500, 3), (500, 0)])
def test_a_line_from_a_tap_must_lead_away(check, end, status):
    tapped = pipe("0 0 0", "0 2200 0", 150, "TAP-CONNECTION", "CO-ORDS 84.2 700 0 25")
    assert check(tapped, pipe("84.2 700 0", f"{end} 700 0", 25)).status == status


@pytest.mark.parametrize(("width", "status"), [(200, 3), (900, 0)])
def test_unknown_insulation_is_tried_against_its_own_line(check, width, status):
    corners = ["0 0 0", "3000 0 0", f"3000 {width} 0", f"0 {width} 0"]
    hairpin = "    INSULATION-SPEC H\n" + "".join(map(pipe, corners, corners[1:]))
    assert check(hairpin, flags="--self").status == status


@pytest.mark.parametrize(("spindle", "status"), [("UP", 3), ("DOWN", 0)])
def test_a_valve_is_tried_against_its_own_line(check, spindle, status):
    valve = component("VALVE", "0 0 0", "200 0 0", 100, f"SPINDLE-DIRECTION {spindle}")
    corners = ["200 0 0", "2000 0 0", "2000 0 500", "-900 0 500"]
    assert check(valve + "".join(map(pipe, corners, corners[1:])), flags="--self").status == status


@pytest.mark.parametrize(
    ("end", "passes"), [("1200 -200 0", False), ("500 -200 700", False), ("900 900 0", True)]
)
def test_a_slanting_line_from_a_tap_must_lead_away(check, end, passes):
    tapped = pipe("0 0 0", "3000 0 0", 200, "TAP-CONNECTION", "CO-ORDS 500 109.55 0 15")
    assert (check(tapped, pipe("500 109.55 0", end, 15)).status == 0) == passes


@pytest.mark.parametrize(("z", "passes"), [(-900, False), (900, True)])
def test_a_line_from_a_tap_in_an_elbow_must_lead_away(check, z, passes):
    tap = "215.7 89.3 109.5"
    more = ["CENTRE-POINT 305 0 0", "TAP-CONNECTION", f"CO-ORDS {tap} 15"]
    elbow = component("ELBOW", "0 0 0", "305 305 0", 200, *more)
    assert (check(elbow, pipe(tap, f"215.7 89.3 {z}", 15)).status == 0) == passes


def test_an_olet_does_not_join_another_line_that_ends_at_its_centre(check):
    header = pipe("0 0 0", "1000 0 0", 200) + OLET.format(0).replace("100 50", "140 50")
    branch = pipe("500 0 140", "500 0 900", 50)
    assert check(header, branch, pipe("500 0 0", "500 900 0", 25)).status == 1


@pytest.mark.parametrize("cut", [100, 400, 450, 500, 550])
def test_a_slanting_olet_may_start_at_the_wall_wherever_the_header_is_cut(check, cut):
    olet = "OLET\n    CENTRE-POINT 500 109.5 0\n    BRANCH1-POINT 560 169.5 0 50\n"
    branch = olet + pipe("560 169.5 0", "1000 609.5 0", 50)
    halves = pipe("0 0 0", f"{cut} 0 0", 200), pipe(f"{cut} 0 0", "3000 0 0", 200)
    assert check("".join(halves), branch, flags="--min 50").status == 0
    assert check(*halves, branch, flags="--min 50").status == 0


@pytest.mark.parametrize("start", [100, 110])
def test_an_olet_on_a_tracer_is_not_joined_to_the_insulation_around_it(check, start):
    main = pipe("0 0 0", "1000 0 0", 100, "INSULATION-THICKNESS 80")
    tracer = pipe("0 0 100", "1000 0 100", 15)
    olet = f"OLET\n    CENTRE-POINT 500 0 {start}\n    BRANCH1-POINT 500 0 130 15\n"
    run = check(main, tracer, olet + pipe("500 0 130", "500 0 900", 15), flags="--ignore A:B")
    assert [finding[:3] for finding in run.findings] == [("A", "C", "clash")]


@pytest.mark.parametrize(("pitch", "status"), [(140, 1), (160, 0)])
def test_flanges_on_neighbouring_branches_may_not_overlap(check, pitch, status):
    olets = OLET.format(0) + OLET.format(0).replace("500", str(500 + pitch))
    flanges = [
        component("FLANGE", f"{x} 0 100", f"{x} 0 163", 50, "RATING 150")
        for x in (500, 500 + pitch)
    ]
    assert check(HEADER_PIPE + olets, *flanges).status == status
    assert check(HEADER_PIPE + olets + "".join(flanges), flags="--self").status == status


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("end", "status"), [(9000, 3), (900, 0)])
def test_a_branch_that_runs_beside_unknown_insulation_is_a_doubt(check, way, end, status):
    header = pipe(*["0 0 0", "14000 0 0"][::way], 100, "INSULATION ON") + OLET.format(0)
    elbow = component("ELBOW", "500 0 100", "576 0 176", 50, "CENTRE-POINT 500 0 176")
    branch = elbow + pipe(*["576 0 176", f"{end} 0 176"][::way], 50)
    assert check(header, branch, flags="--min 25").status == status
    assert check(header, branch, flags="--min 25 --insulation 80").status == min(status, 1)


def test_a_bare_pipe_that_only_touches_may_clash_once_it_is_insulated(check):
    line = pipe("0 50 157.15", "1000 50 157.15", 100, "INSULATION ON")
    assert check(line, flags="block.obj --touch 0.5").status == 3
    assert check(line, flags="block.obj --touch 0.5 --insulation 0").status == 0
    assert check(line, flags="block.obj --touch 0.5 --insulation 25").status == 1


@pytest.mark.parametrize("order", [1, -1])
def test_unknown_insulation_is_no_doubt_to_its_own_olet(check, order):
    parts = [pipe("-2000 0 0", "3000 0 0"), OLET.format(0)][::order]
    assert check("    INSULATION ON\n" + "".join(parts), flags="--self").status == 0
