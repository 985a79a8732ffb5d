"""glTF and GLB: a part for each node with a mesh, and for each of its GPU instances."""

import math
import re
from pathlib import Path

import numpy as np

from .assembly import Assembly, Definitions, Member
from .gltf_data import DRACO, Document, Json, place
from .model import (
    IDENTITY,
    MAX_COPIES,
    METRE,
    BadFileError,
    Floats,
    Geometry,
    Integers,
    Mesh,
    Model,
    Pieces,
    Tolerance,
)

_INSTANCING = "EXT_mesh_gpu_instancing"
_READ = (DRACO, _INSTANCING, "KHR_mesh_quantization")
_ABOUT_LOOKS = re.compile("material|texture|light|technique|image|visibility", re.IGNORECASE)
_POINTS, _LINES, _LINE_LOOP, _LINE_STRIP, _TRIANGLES, _TRIANGLE_STRIP, _TRIANGLE_FAN = range(7)
# How far a point moves, as a share of its largest coordinate, when it is rounded to single floats.
_ROUNDING = math.sqrt(3) * 2.0**-24


def _matrices(translations: Floats, rotations: Floats, scales: Floats) -> Floats:
    """From rows of each; a rotation is a quaternion, x y z w."""
    lengths = np.linalg.norm(rotations, axis=1)
    if not lengths.all():
        raise ValueError("a rotation is zero")
    x, y, z, w = rotations.T / lengths
    turns = [
        [0.5 - y * y - z * z, x * y - z * w, x * z + y * w],
        [x * y + z * w, 0.5 - x * x - z * z, y * z - x * w],
        [x * z - y * w, y * z + x * w, 0.5 - x * x - y * y],
    ]
    matrices = np.tile(IDENTITY, (max(map(len, (translations, rotations, scales))), 1, 1))
    matrices[:, :3, :3] = 2 * np.transpose(turns, (2, 0, 1)) * scales[:, None, :]
    matrices[:, :3, 3] = translations
    return matrices


_AT_REST = {"translation": (0, 0, 0), "rotation": (0, 0, 0, 1), "scale": (1, 1, 1)}


def _matrix_of(node: Json) -> Floats:
    if "matrix" in node:
        matrix = np.array(node["matrix"], float).reshape(4, 4).T
    else:
        rows = (np.array(node.get(k, v), float).reshape(1, len(v)) for k, v in _AT_REST.items())
        matrix = _matrices(*rows)[0]
    if not np.isfinite(matrix).all() or not np.allclose(matrix[3], IDENTITY[3]):
        raise ValueError("its transform is not a finite, affine one")
    return matrix


def _elements(indices: Integers, mode: int) -> Integers:
    """A row of vertices for each point, line or triangle."""
    if mode in (_POINTS, _LINES, _TRIANGLES):
        width = {_POINTS: 1, _LINES: 2, _TRIANGLES: 3}[mode]
        if len(indices) % width:
            raise ValueError(f"its {len(indices)} vertices are not a multiple of {width}")
        return indices.reshape(-1, width)
    if mode == _LINE_LOOP:
        return np.column_stack((indices, np.roll(indices, -1)))
    if mode == _LINE_STRIP:
        return np.column_stack((indices[:-1], indices[1:]))
    if mode not in (_TRIANGLE_STRIP, _TRIANGLE_FAN):
        raise ValueError(f"there is no mode {mode!r}")
    first = indices[:-2] if mode == _TRIANGLE_STRIP else np.repeat(indices[:1], len(indices[2:]))
    return np.column_stack((first, indices[1:-1], indices[2:]))


class _Scene:
    def __init__(self, document: Document, model: Model) -> None:
        self._document, self._model = document, model
        self._meshes: dict[tuple[int, tuple[float, ...]], Geometry] = {}
        self._definitions = Definitions(self._members)
        self.reached: set[int] = set()

    def _arrays(self, primitive: Json, weights: tuple[float, ...]) -> tuple[Floats, Integers]:
        array = self._document.array
        if DRACO in primitive.get("extensions", {}):
            vertices, indices = self._document.draco(primitive)
        else:
            vertices = array(primitive["attributes"]["POSITION"], "VEC3")
            given = primitive.get("indices")
            indices = np.arange(len(vertices)) if given is None else array(given, "SCALAR")[:, 0]
        if indices.dtype.kind == "f" or not ((indices >= 0) & (indices < len(vertices))).all():
            raise ValueError(f"an index is not that of one of its {len(vertices)} vertices")
        vertices = vertices.astype(float)
        for weight, target in zip(weights, primitive.get("targets", ()), strict=False):
            if weight and "POSITION" in target:
                vertices += weight * array(target["POSITION"], "VEC3", may_be_zeros=True)
        return vertices, indices

    def _mesh(self, index: int, weights: tuple[float, ...]) -> Geometry:
        geometry, count = Geometry(), 0
        for number, primitive in enumerate(self._document.get("meshes", index)["primitives"]):
            name = f"meshes[{index}].primitives[{number}]"
            with place(name):
                if "POSITION" not in primitive["attributes"]:
                    self._model.skip(f"{name} was skipped: it has no positions")
                    continue
                vertices, indices = self._arrays(primitive, weights)
                mode = primitive.get("mode", _TRIANGLES)
                is_packed = DRACO in primitive.get("extensions", {})
                elements = _elements(indices, _TRIANGLES if is_packed else mode)
            if not len(elements):
                continue
            sources = count + 1 + np.arange(len(elements))
            count += len(elements)
            if elements.shape[1] == 3:
                geometry.meshes.append(Mesh(vertices, elements, sources))
            else:
                geometry.wires.append(Pieces(vertices[elements], np.zeros(len(elements)), sources))
            geometry.precision = max(geometry.precision, _ROUNDING * abs(vertices).max())
        return geometry

    def _instances(self, node: Json) -> Floats:
        given = node.get("extensions", {}).get(_INSTANCING, {}).get("attributes", {})
        rows = [
            self._document.array(given[name.upper()], f"VEC{len(rest)}").astype(float)
            if name.upper() in given
            else np.array([rest], float)
            for name, rest in _AT_REST.items()
        ]
        if max(map(len, rows)) > MAX_COPIES:
            raise ValueError(f"it has more than {MAX_COPIES:,} instances")
        return _matrices(*rows)

    def _members(self, index: int) -> list[Member]:
        node = self._document.get("nodes", index)
        members = [self.member(child) for child in node.get("children", ())]
        if "mesh" not in node:
            return members
        if "skin" in node:
            self._model.skip(f"{self.name(index)} was skipped: a skinned mesh is not read")
            return members
        mesh = self._document.get("meshes", node["mesh"])
        key = node["mesh"], tuple(node.get("weights") or mesh.get("weights") or ())
        if key not in self._meshes:
            self._meshes[key] = self._mesh(*key)
        if _INSTANCING not in node.get("extensions", {}):
            return [Member("", self._meshes[key]), *members]
        return [Member("instance", self._meshes[key], m) for m in self._instances(node)] + members

    def name(self, index: int) -> str:
        node = self._document.get("nodes", index)
        if node.get("name") or "mesh" not in node:
            return str(node.get("name") or "")
        return str(self._document.get("meshes", node["mesh"]).get("name") or f"node {index}")

    def member(self, index: int) -> Member:
        node, label = self._document.get("nodes", index), f"nodes[{index}]"
        self.reached.add(index)
        with place(label):
            return Member(self.name(index), self._definitions.get(index, label), _matrix_of(node))


def _roots(document: Document) -> list[int]:
    if document.json.get("scenes"):
        return list(document.get("scenes", document.json.get("scene", 0)).get("nodes", ()))
    nodes = document.json.get("nodes", ())
    children = {child for node in nodes for child in node.get("children", ())}
    return [index for index in range(len(nodes)) if index not in children]


def read(path: Path, _: Tolerance) -> Model:
    document, model = Document(path), Model(METRE, "element", is_mesh_file=True)
    scene = _Scene(document, model)
    with place("the scene"):
        for name in document.json.get("extensionsRequired", ()):
            if name not in _READ and not _ABOUT_LOOKS.search(name):
                raise BadFileError(f"the file needs {name}, which is not read: export it without")
        model.parts += Assembly([scene.member(root) for root in _roots(document)]).parts()
        for index, node in enumerate(document.json.get("nodes", ())):
            if "mesh" in node and index not in scene.reached:
                model.skip(f"{scene.name(index)} was skipped: it is not in the default scene")
    if document.json.get("animations"):
        model.note("animations are ignored: the model is checked at rest")
    return model
