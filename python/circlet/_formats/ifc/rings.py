"""Round bodies as meshes, where IfcOpenShell's mesher would be far slower."""

import math

import numpy as np

from ..model import Floats, Mesh
from .curves import TURN, circle_of, sweep_of
from .placement import unit

_MAX_CHORDS = 1 << 16


def _angles(sweep: float, radius: float, tolerance: float) -> Floats:
    """A chord over the angle a is r a^2 / 8 inside its circle. Multiples of 4 keep a box exact."""
    count = 4 * math.ceil(sweep / 4 * math.sqrt(radius / (8 * tolerance)))
    if not 0 < count <= _MAX_CHORDS:
        raise ValueError("its radius is not above 0, or is too large for the tolerance")
    return np.linspace(0, sweep, count + 1)[:, None]


def loft(centres: Floats, xs: Floats, ys: Floats, tolerance: float, source: int) -> Mesh:
    """The solid through a row of circles, each with two radii at right angles."""
    angles = _angles(TURN, float(np.linalg.norm(xs, axis=1).max()), tolerance)[:-1]
    rings = centres[:, None] + np.cos(angles) * xs[:, None] + np.sin(angles) * ys[:, None]
    this = np.arange(len(rings) * len(angles)).reshape(len(rings), -1)
    after, middle = np.roll(this, -1, axis=1), np.full(len(angles), this.size)
    sides = (this[:-1], after[:-1], after[1:]), (this[:-1], after[1:], this[1:])
    caps = (middle, after[0], this[0]), (middle + 1, this[-1], after[-1])
    faces = np.vstack([np.stack(corners, -1).reshape(-1, 3) for corners in (*sides, *caps)])
    vertices = np.vstack((rings.reshape(-1, 3), centres[0], centres[-1]))
    return Mesh(vertices, faces, np.full(len(faces), source))


def bend(arc: Floats, radius: float, tolerance: float, source: int) -> Mesh:
    """The errors along it and around it add up, so each gets half of the tolerance."""
    circle = circle_of(arc)
    angles = _angles(sweep_of(arc), circle.radius + radius, tolerance / 2)
    u = arc[0] - circle.centre
    spokes = np.cos(angles) * unit(u) + np.sin(angles) * np.cross(circle.normal, unit(u))
    ups = np.broadcast_to(radius * circle.normal, spokes.shape)
    return loft(circle.centre + circle.radius * spokes, ups, radius * spokes, tolerance / 2, source)
