"""IfcOpenShell's own meshing, for all that is neither exact nor faceted."""

import re
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np

from ..model import FINE_TOLERANCE, METRE, Floats, Geometry, Mesh, Tolerance
from .placement import Entity

# Classes that can bring a curved face, by their names. A steel section may have fillets.
_CURVED = re.compile("Circ|Ellip|Cylind|ArcIndex|ShapeProfile|Rounded|RectangleHollow|Tapered")
# These take triangles in inverse proportion to the tolerance, rather than to its square root.
_DOUBLY_CURVED = re.compile("Spline|Bezier|Spher|Toroid|Revol|Swept(Disk|AreaSolid)|Sectioned")
# In millimetres: half of what IfcOpenShell takes by itself.
_COARSE_TOLERANCE = 0.5


def new_log() -> Any:
    log = ifcopenshell.ifcopenshell_wrapper.logger()
    log.output_format(log.FMT_INMEMORY)
    return log


class Mesher:
    def __init__(self, unit: float, tolerance: Tolerance) -> None:
        self._unit, self._tolerance = unit, tolerance
        self.fine_tolerance = tolerance.millimetres(unit, FINE_TOLERANCE) / unit
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("no-normals", True)

    def placement(self, placement: Entity) -> Floats:
        """For those on a grid or along an alignment."""
        found = ifcopenshell.geom.create_shape(self._settings, placement)
        matrix: Floats = np.reshape(found.matrix, (4, 4)).T.copy()
        matrix[:3, 3] *= METRE / self._unit
        return matrix

    def _mesh(self, entities: list[Entity], millimetres: float) -> tuple[Mesh, list[str]]:
        self._settings.set("mesher-linear-deflection", millimetres / METRE)
        log, shape, failures = new_log(), None, []
        try:
            shape = ifcopenshell.geom.create_shape(self._settings, *entities, logger=log)
        except RuntimeError:
            failures.append("IfcOpenShell gives no reason")
        errors = [entry.message for entry in log.log_messages() if entry.severity == log.LOG_ERROR]
        if shape is None:
            raise ValueError(f"it cannot be meshed ({[*errors, *failures][0]})")
        found = getattr(shape, "geometry", shape)
        vertices = np.frombuffer(found.verts_buffer).reshape(-1, 3) * (METRE / self._unit)
        faces = np.frombuffer(found.faces_buffer, np.int32).reshape(-1, 3)
        sources = np.frombuffer(found.item_ids_buffer, np.int32)
        if len(sources) != len(faces):
            sources = np.full(len(faces), entities[0].id())
        return Mesh(vertices, faces, sources), errors

    def mesh(self, entities: list[Entity], shapes: list[Entity]) -> tuple[Geometry, list[str]]:
        """Meshes an item, or a product and its representation. `shapes` is all that shapes it.
        Also gives the errors that IfcOpenShell went on from."""
        classes = " ".join({used.is_a() for shape in shapes for used in shape.file.traverse(shape)})
        default = _COARSE_TOLERANCE if _DOUBLY_CURVED.search(classes) else FINE_TOLERANCE
        millimetres = self._tolerance.millimetres(self._unit, default)
        mesh, errors = self._mesh(entities, millimetres)
        is_curved = _CURVED.search(classes) or _DOUBLY_CURVED.search(classes)
        precision = millimetres / self._unit if is_curved else 0
        return Geometry([mesh] if len(mesh.faces) else [], precision=precision), errors
