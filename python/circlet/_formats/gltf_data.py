"""A glTF file's JSON and arrays. All is checked here, and trimesh does the decoding."""

import base64
import io
import json
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import numpy as np
from numpy.typing import NDArray
from trimesh.exchange.gltf import load_glb

from .model import BadFileError

DRACO = "KHR_draco_mesh_compression"

Json = dict[str, Any]

# OpenGL's numbers for the types of component.
_BYTE, _UNSIGNED_BYTE, _SHORT, _UNSIGNED_SHORT = range(5120, 5124)
_UNSIGNED_INT, _FLOAT = 5125, 5126
_COMPONENT_SIZES = {
    _BYTE: 1,
    _UNSIGNED_BYTE: 1,
    _SHORT: 2,
    _UNSIGNED_SHORT: 2,
    _UNSIGNED_INT: 4,
    _FLOAT: 4,
}
_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}
_POINTS = 0
# An accessor with no buffer is all zeros, and its count is all that says how many.
_MAX_ZEROS = 10_000_000


@contextmanager
def place(name: str) -> Iterator[None]:
    """Names the place of a member that is missing or of the wrong type."""
    try:
        yield
    except KeyError as error:
        raise BadFileError(f"{name}: {error} is missing or not known") from error
    except (TypeError, ValueError, IndexError, AttributeError, OverflowError) as error:
        raise BadFileError(f"{name}: {error}") from error


def _natural(value: Any, name: str) -> int:
    if not isinstance(value, int) or value < 0:
        raise ValueError(f"{name} must be a whole number, and is {value!r}")
    return value


def _split_glb(data: bytes) -> tuple[bytes, bytes]:
    chunks: dict[bytes, bytes] = {}
    if len(data) < 20 or int.from_bytes(data[8:12], "little") > len(data):
        raise BadFileError(f"the file is cut short at byte {len(data)}")
    version, end = struct.unpack_from("<II", data, 4)
    if version != 2:
        raise BadFileError(f"this is glTF {version}, and only glTF 2 is read")
    offset = 12
    while offset + 8 <= end:
        size, kind = struct.unpack_from("<I4s", data, offset)
        if offset + 8 + size > end:
            raise BadFileError(f"the chunk at byte {offset} runs past the end of the file")
        chunks.setdefault(kind, data[offset + 8 : offset + 8 + size])
        offset += 8 + size
    return chunks.get(b"JSON", b""), chunks.get(b"BIN\0", b"")


def _decode(binary: bytes, stride: int, accessors: list[Json], primitive: Json) -> Json:
    """Trimesh gets one buffer view at a time, and so never an address from the file."""
    view = {"buffer": 0, "byteLength": len(binary), **({"byteStride": stride} if stride else {})}
    meshes = [{"primitives": [primitive]}]
    text = json.dumps({"bufferViews": [view], "accessors": accessors, "meshes": meshes}).encode()
    head = struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(binary), len(text), b"JSON")
    glb = b"".join((head, text, struct.pack("<I4s", len(binary), b"BIN\0"), binary))
    (decoded,) = load_glb(io.BytesIO(glb), skip_materials=True)["geometry"].values()
    return dict(decoded)


class Document:
    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        text, self._binary = _split_glb(data) if data.startswith(b"glTF") else (data, b"")
        self._folder = path.absolute().parent.resolve()
        self._buffers: dict[int, bytes] = {}
        self.array = cache(self._array)  # primitives often share their vertices
        try:
            self.json: Json = json.loads(text.rstrip(b"\0").decode("utf-8-sig", "replace"))
        except json.JSONDecodeError as error:
            cause = f"the JSON is malformed at character {error.colno}: {error.msg}"
            raise BadFileError(cause, error.lineno) from None
        except RecursionError:
            raise BadFileError("the JSON is nested too deeply") from None
        with place("asset"):
            version = str(self.json["asset"]["version"])
        if not version.startswith("2"):
            raise BadFileError(f"this is glTF {version}, and only glTF 2 is read")

    def get(self, kind: str, index: Any) -> Json:
        listed = self.json.get(kind, [])
        if not isinstance(index, int) or not 0 <= index < len(listed):
            raise ValueError(f"there is no {kind}[{index!r}]")
        return dict(listed[index])

    def _fetch(self, uri: str) -> bytes:
        if uri.startswith("data:"):
            return base64.b64decode(uri.partition(",")[2])
        path = (self._folder / unquote(uri)).resolve()
        if urlsplit(uri).scheme or not path.is_relative_to(self._folder):
            raise ValueError(f'"{uri}" is outside the file\'s folder, so it is not loaded')
        if not path.is_file():
            raise ValueError(f'there is no file "{uri}" beside the model')
        return path.read_bytes()

    def _view(self, index: Any) -> memoryview:
        view = self.get("bufferViews", index)
        with place(f"bufferViews[{index}]"):
            number = view["buffer"]
            if number not in self._buffers:
                uri = self.get("buffers", number).get("uri")
                with place(f"buffers[{number}]"):
                    self._buffers[number] = self._binary if uri is None else self._fetch(uri)
            start = _natural(view.get("byteOffset", 0), "byteOffset")
            end = start + _natural(view["byteLength"], "byteLength")
            if end > len(self._buffers[number]):
                raise ValueError(f"it ends at byte {end}, past the end of buffers[{number}]")
            return memoryview(self._buffers[number])[start:end]

    def _dense(self, accessor: Json) -> NDArray[Any]:
        count, width = _natural(accessor["count"], "count"), _WIDTHS[accessor["type"]]
        if count == 0 or "bufferView" not in accessor:
            if count > _MAX_ZEROS:
                raise ValueError(f"it has no data, and a count of over {_MAX_ZEROS:,}")
            return np.zeros((count, width), np.int64)
        size = width * _COMPONENT_SIZES[accessor["componentType"]]
        stride = self.get("bufferViews", accessor["bufferView"]).get("byteStride") or size
        start = _natural(accessor.get("byteOffset", 0), "byteOffset")
        end = start + (count - 1) * max(size, _natural(stride, "byteStride")) + size
        view = self._view(accessor["bufferView"])
        if end > len(view):
            raise ValueError(f"its {count} items run past the end of their buffer view")
        plain = {key: accessor[key] for key in ("count", "type", "componentType")}
        points = {"mode": _POINTS, "attributes": {"POSITION": 0}}
        data, gap = bytes(view[start:end]), stride if stride > size else 0
        decoded = _decode(data, gap, [{**plain, "bufferView": 0}], points)
        return np.reshape(decoded["vertices"], (count, width))

    def _array(self, index: Any, kind: str, may_be_zeros: bool = False) -> NDArray[Any]:
        """An accessor's values, a row for each."""
        accessor = self.get("accessors", index)
        with place(f"accessors[{index}]"):
            if accessor["type"] != kind:
                raise ValueError(f"it must be a {kind}, and is a {accessor['type']}")
            if not (may_be_zeros or "bufferView" in accessor or "sparse" in accessor):
                raise ValueError("it has no data, or its data is compressed in an unknown way")
            values = self._dense(accessor)
            if sparse := accessor.get("sparse"):
                count = {"count": sparse["count"]}
                rows = self._dense({**sparse["indices"], **count, "type": "SCALAR"})
                changes = self._dense({**accessor, "byteOffset": 0, **sparse["values"], **count})
                values = values.astype(changes.dtype)
                values[rows[:, 0]] = changes
            if accessor.get("normalized"):
                values = np.maximum(values / np.iinfo(values.dtype).max, -1)
            if not np.isfinite(values).all():
                raise ValueError("it has a number that is not finite")
            return values

    def draco(self, primitive: Json) -> tuple[NDArray[Any], NDArray[Any]]:
        """The vertices and indices of a compressed primitive."""
        import DracoPy  # noqa: F401 (without it, trimesh gives zeros)

        packed = primitive["extensions"][DRACO]
        empty = [
            {"count": 0, "type": "VEC3", "componentType": _FLOAT},
            {"count": 0, "type": "SCALAR", "componentType": _UNSIGNED_INT},
        ]
        wanted = {"bufferView": 0, "attributes": {"POSITION": packed["attributes"]["POSITION"]}}
        plain = {"attributes": {"POSITION": 0}, "indices": 1, "extensions": {DRACO: wanted}}
        decoded = _decode(bytes(self._view(packed["bufferView"])), 0, empty, plain)
        vertices, faces = decoded["vertices"], decoded["faces"]
        if not len(vertices) or not len(faces):
            raise ValueError("its Draco data cannot be decoded")
        if self.get("accessors", primitive["attributes"]["POSITION"]).get("normalized"):
            vertices = np.maximum(vertices / np.iinfo(vertices.dtype).max, -1)
        return vertices, faces.ravel()
