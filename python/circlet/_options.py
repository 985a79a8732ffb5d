"""The keywords of reading and of the clearance check, and their form for the compiled module."""

import errno
import math
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict

import numpy as np

from . import _arrays, _circlet, _formats, _native
from ._native import Isa, Method, encode
from ._parts import File, FilePath
from ._verdict import Violation

Progress = Callable[[float], object] | None

_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
_FLANGE_CLASSES = (None, 150, 300, 400, 600, 900, 1500, 2500)


class ReadOptions(TypedDict, total=False):
    """How files are read. Each is the command's flag of the same name, and None is its default."""

    units: Literal["mm", "cm", "m", "in", "ft"] | None
    encoding: str | None
    decimal: Literal[".", ","] | None
    columns: Mapping[str, str] | None
    """What a table's headers stand for, such as {"K7": "diameter"}."""
    sheet: str | None
    bodies: bool
    mesh_tolerance: float | None
    outside_diameters: Mapping[float, float] | None
    """For PCF files, by nominal bore."""
    flange_class: int | None
    insulation: float | None


class CheckOptions(TypedDict, total=False):
    """The rules of a clearance check."""

    minimum: float
    """The gap that every pair must keep."""
    ignore: Iterable[tuple[str, str]]
    """Pairs of patterns for part names, such as [("clip*", "housing")]."""
    trim_ends: float
    """Excuses what lies within this length of a route's free end."""
    joint_tolerance: float
    """A route that ends this near another's centre line joins it."""
    joint_reach: float | None
    """How far from a joint its place may reach."""
    touch: float | None
    """Excuses parts that touch, and overlap by no more than this."""
    accept: FilePath | Iterable[FilePath | Violation]
    """Excuses these places unless they are now worse: rows of a result, or CSV files of them."""
    self_check: bool
    """Also reports a route that comes back near itself."""
    places: bool
    """Gives a violation for each place, rather than for each pair."""
    strict: bool
    """An INCOMPLETE check has not `passed`."""
    progress: Progress
    """Hears the fraction done, now and then. It may raise an exception to cancel."""
    threads: int | None
    isa: Isa
    method: Method


class Options(ReadOptions, CheckOptions, total=False):
    """Those of `clearance`."""


def refuse_unknown(given: Mapping[str, object], known: type) -> None:
    for name in given.keys() - known.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")


def _text(value: str | None, name: str) -> bytes | None:
    return None if value is None else encode(value, name)


def _positive_or_zero(value: float | None, name: str) -> float:
    return 0 if value is None else _arrays.positive(value, name)


def for_reading(given: ReadOptions) -> tuple[Any, ...]:
    """In the order of circlet_read_options."""
    decimal, units, insulation = given.get("decimal"), given.get("units"), given.get("insulation")
    _native.choice("units", units, (None, *_MILLIMETRES))
    _native.choice("flange_class", given.get("flange_class"), _FLANGE_CLASSES)
    sizes = (given.get("outside_diameters") or {}).items()
    columns = (given.get("columns") or {}).items()
    if insulation is not None:
        insulation = _arrays.one_number(insulation, "insulation") or _circlet.NO_INSULATION
    return (
        0 if decimal is None else b".,"[_native.choice("decimal", decimal, (".", ","))],
        _text(given.get("encoding"), "encoding"),
        np.array([[_arrays.one_number(x, "outside_diameters") for x in size] for size in sizes]),
        tuple((encode(header, "a header"), encode(name, "a column")) for header, name in columns),
        _text(given.get("sheet"), "sheet"),
        0 if units is None else _MILLIMETRES[units],
        insulation or 0,
        _positive_or_zero(given.get("mesh_tolerance"), "mesh_tolerance"),
        int(given.get("flange_class") or 0),
        given.get("bodies"),
        tuple(_formats.converter()),
    )


def _existing(path: FilePath) -> bytes:
    name = os.fsdecode(path)
    if not os.path.exists(name):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
    return os.fsencode("./-" if name == "-" else name)  # to the library, "-" is standard input


def for_file(name: str | None, file: FilePath | File, against: bool) -> tuple[Any, ...]:
    """In the order of circlet_file."""
    file = file if isinstance(file, File) else File(file)
    path = _existing(file.path)
    scale = _positive_or_zero(file.scale, f"the scale of {os.fsdecode(path)}")
    return path, scale, against, _text(name, "a part's name")


def _pattern(pair: tuple[str, str]) -> tuple[bytes, ...]:
    if isinstance(pair, str) or len(pair) != 2:
        raise TypeError(f"ignore takes pairs, as in [('clip*', 'housing')], not {pair!r}")
    return tuple(encode(glob, "a pattern") for glob in pair)


def _accepted(item: FilePath | Violation, encoding: str | None) -> list[tuple[Any, ...]]:
    """Rows in the order of circlet_acceptance."""
    if isinstance(item, str | os.PathLike):
        return _circlet.read_accepted(_existing(item), _text(encoding, "encoding"))
    if not isinstance(item, Violation):
        raise TypeError(f"accept takes paths and circlet.Violation rows, not {type(item).__name__}")
    if item.status in ("joint", "touch", "trimmed"):
        return []  # no one looked at it, so it must not excuse what takes its place
    names = (encode(name, "a part's name") for name in (item.part_a, item.part_b))
    depth = math.inf if math.isnan(item.depth) else item.depth
    return [(*names, item.a, item.gap, depth, b"", item.status.encode())]


def for_check(given: CheckOptions, encoding: str | None = None) -> tuple[Any, ...]:
    """In the order of circlet_clearance_options."""
    touch, reach, accept = given.get("touch"), given.get("joint_reach"), given.get("accept", ())
    items = [accept] if isinstance(accept, str | os.PathLike | Violation) else accept
    lengths = ("minimum", "trim_ends", "joint_tolerance")
    return (
        given.get("self_check"),
        _native.options(
            given.get("threads"), given.get("isa", "auto"), given.get("method", "auto")
        ),
        *(_arrays.one_number(given.get(name, 0), name) for name in lengths),
        tuple(map(_pattern, given.get("ignore", ()))),
        given.get("places"),
        touch is not None,
        _arrays.one_number(touch or 0, "touch"),
        _positive_or_zero(reach, "joint_reach"),
        tuple(row for item in items for row in _accepted(item, encoding)),
    )
