"""What every reader gives: geometry, the parts that place it, and all that was left out."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.integer]

IDENTITY: Floats = np.eye(4)

METRE = 1000  # in millimetres, as all units here are
# A few lines of a file can place copies of copies without end, so these are checked first.
MAX_COPIES = 1_000_000
MAX_NESTING = 100

# In millimetres: finer than parts are placed or bent, and about as coarse as they are machined.
FINE_TOLERANCE = 0.03
# Files round their directions. A matrix that distorts by less than this keeps circles round.
_DISTORTION = 1e-6


class BadFileError(Exception):
    """Why a file cannot be read, with its line if that is known."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause)
        self.line = line


class Tolerance(NamedTuple):
    """How closely the user wants curved faces meshed."""

    length: float = 0.0  # 0 for the default
    unit: float = 0.0  # of that length, in millimetres; 0 for the file's own

    def millimetres(self, file_unit: float, default: float) -> float:
        return self.length * (self.unit or file_unit) or default


def moved(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def stretch(matrix: Floats) -> float:
    """The most that the matrix lengthens anything."""
    return float(np.linalg.svd(matrix[:3, :3], compute_uv=False)[0])


def keeps_shape(matrix: Floats) -> bool:
    """Whether it scales all directions alike."""
    squares = matrix[:3, :3].T @ matrix[:3, :3]
    return bool(abs(squares - squares[0, 0] * IDENTITY[:3, :3]).max() < _DISTORTION * squares[0, 0])


class Mesh(NamedTuple):
    vertices: Floats  # (n, 3)
    faces: Integers  # (m, 3)
    sources: Integers  # (m,): each face's number in the file


class Pieces(NamedTuple):
    """Points, segments, or arcs through three points, each with a radius around it."""

    points: Floats  # (n, 1, 3), (n, 2, 3) or (n, 3, 3)
    radii: Floats  # (n,)
    sources: Integers  # (n,)

    def moved(self, matrix: Floats, scale: float) -> "Pieces":
        return Pieces(moved(self.points, matrix), self.radii * scale, self.sources)


def pieces_of(curve: list[Floats], radius: float, source: int) -> list[Pieces]:
    """From the points of each piece of one curve."""
    groups = ([piece for piece in curve if len(piece) == count] for count in (1, 2, 3))
    return [
        Pieces(np.array(group), np.full(len(group), radius), np.full(len(group), source))
        for group in groups
        if group
    ]


@dataclass(eq=False)
class Geometry:
    meshes: list[Mesh] = field(default_factory=list)
    cylinders: list[Pieces] = field(default_factory=list)  # by their axes
    pipes: list[Pieces] = field(default_factory=list)  # solid, and flat where they end
    wires: list[Pieces] = field(default_factory=list)  # with round ends
    precision: float = 0.0  # how far the true surface may be from this one

    def __len__(self) -> int:
        return len(self.meshes) + len(self.cylinders) + len(self.pipes) + len(self.wires)

    def add(self, other: "Geometry") -> None:
        if len(self) + len(other) > MAX_COPIES:
            raise BadFileError(f"a part is made of more than {MAX_COPIES:,} bodies")
        self.meshes += other.meshes
        self.cylinders += other.cylinders
        self.pipes += other.pipes
        self.wires += other.wires
        self.precision = max(self.precision, other.precision)

    def moved(self, matrix: Floats) -> "Geometry":
        """Under a matrix that distorts, radii grow by its largest stretch."""
        scale = stretch(matrix)
        return Geometry(
            [mesh._replace(vertices=moved(mesh.vertices, matrix)) for mesh in self.meshes],
            [pieces.moved(matrix, scale) for pieces in self.cylinders],
            [pieces.moved(matrix, scale) for pieces in self.pipes],
            [pieces.moved(matrix, scale) for pieces in self.wires],
            self.precision * scale,
        )


class Part(NamedTuple):
    name: str
    geometry: Geometry  # which other parts may share
    matrix: Floats  # 4 by 4, and not always rigid
    id: str = ""  # the same from one export to the next
    is_pipe: bool = False  # its cylinders are pieces of its route
    is_fitting: bool = False  # parts may be joined through it


class Joint(NamedTuple):
    a: int
    b: int
    point: Floats
    radius: float


class Remark(NamedTuple):
    text: str
    line: int = 0


@dataclass
class Model:
    unit: float  # of all its lengths, in millimetres; 0 if the file does not say
    item: str  # what the sources count, such as "triangle"
    is_mesh_file: bool = False  # its parts are named after it, and can be split into bodies
    parts: list[Part] = field(default_factory=list)
    joints: list[Joint] = field(default_factory=list)
    skipped: list[Remark] = field(default_factory=list)  # these make the verdict incomplete
    contradictions: list[Remark] = field(default_factory=list)  # and so do these
    notes: list[Remark] = field(default_factory=list)

    def skip(self, text: str, line: int = 0) -> None:
        self.skipped.append(Remark(text, line))

    def note(self, text: str, line: int = 0) -> None:
        if Remark(text, line) not in self.notes:
            self.notes.append(Remark(text, line))
