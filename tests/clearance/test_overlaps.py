"""How deep two meshes overlap, which decides whether --touch excuses them."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest


def lathe(profile, sides, axis=2, centre=(0, 0, 0)):
    """The triangles of a profile of (height, radius), turned about an axis."""
    angles = (np.arange(sides + 1) % sides) * 2 * np.pi / sides
    rings = [
        np.roll(np.c_[r * np.cos(angles), r * np.sin(angles), h + 0 * angles], axis + 1, 1) + centre
        for h, r in profile
    ]
    faces = []
    for low, high in pairwise(rings):
        for i in range(sides):
            faces += [(low[i], low[i + 1], high[i + 1]), (low[i], high[i + 1], high[i])]
    return np.array(faces)


def rod(low, high, radius, sides, **where):
    return lathe([(low, 0), (low, radius), (high, radius), (high, 0)], sides, **where)


def crossed_rods(overlap, sides):
    return rod(-300, 200, 50, sides, axis=0), rod(
        -250, 350, 50, sides, axis=1, centre=(0, 0, 2 * 50 - overlap)
    )


def pin_in_hole(overlap, sides):
    plate = lathe([(0, 10), (0, 80), (30, 80), (30, 10), (0, 10)], sides)
    return plate, rod(-100, 160, 10 + overlap, sides)


def boss_on_mating_face(overlap, sides):
    """The faces overlap a little, so the boss crosses no surface."""
    profile = [(-50, 0), (-50, 90), (0.1, 90), (0.1, 9), (overlap, 8), (overlap, 0)]
    return lathe(profile, sides), rod(0, 50, 100, sides)


def ball_on_rod(overlap, sides):
    angles = np.linspace(0, np.pi, sides // 2 + 1)
    ball = lathe(np.c_[-40 * np.cos(angles), np.round(40 * np.sin(angles), 9)], sides, axis=0)
    return ball, rod(-300, 200, 50, sides, axis=1, centre=(0, 0, 40 + 50 - overlap))


def write_on_site(meshes, seed):
    rng = np.random.default_rng(seed)
    turn = np.linalg.qr(rng.normal(size=(3, 3)))[0] if seed else np.eye(3)
    shift = rng.uniform(0, 20000, 3)
    for name, faces in zip(("a.obj", "b.obj"), meshes, strict=True):
        corners = faces.reshape(-1, 3) @ turn + shift
        lines = [f"v {x:.6f} {y:.6f} {z:.6f}" for x, y, z in corners]
        lines += [f"f {i} {i + 1} {i + 2}" for i in range(1, len(corners), 3)]
        Path(name).write_text("\n".join(lines))


@pytest.mark.parametrize("model", [crossed_rods, pin_in_hole, boss_on_mating_face, ball_on_rod])
@pytest.mark.parametrize("sides", [24, 96])
def test_the_depth_is_the_overlap_wherever_its_deepest_point_is(clearance, model, sides):
    for seed, overlap in enumerate([0.8, 3, 8, 0.8, 3, 8]):
        write_on_site(model(overlap, sides), seed)
        (row,) = clearance("a.obj b.obj").rows
        assert (row["status"], float(row["depth"])) == ("clash", pytest.approx(overlap, rel=0.2))
        assert clearance(f"a.obj b.obj --strict --touch {0.8 * overlap}").status == 1
        assert clearance(f"a.obj b.obj --strict --touch {1.2 * overlap}").status == 0
