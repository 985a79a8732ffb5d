"""IFC: a part for each product with a body, and a joint for each pair of connected ports."""

from pathlib import Path
from typing import Any

import ifcopenshell.util.unit

from ..exchange import ExchangeText
from ..model import METRE, BadFileError, Model, Part, Remark, Tolerance
from .bodies import MALFORMED, Bodies, representations_of
from .curves import Curves
from .mesher import Mesher
from .parsing import parse
from .placement import Entity, Placements
from .ports import bends_off_their_ports, joints_of
from .routes import drop_broken_routes

# Products that are not matter, whatever body they have.
_NOT_PARTS = (
    *("IfcSpace", "IfcSpatialZone", "IfcExternalSpatialElement", "IfcFeatureElementSubtraction"),
    *("IfcVirtualElement", "IfcPort", "IfcAnnotation", "IfcGrid", "IfcPositioningElement"),
    *("IfcStructuralItem", "IfcStructuralActivity", "IfcLinearElement"),
)
_PIPES = ("IfcFlowSegment", "IfcFlowFitting", "IfcReinforcingElement")
# What sits in a line of pipe, as opposed to equipment at its end.
_FITTINGS = ("IfcFlowFitting", "IfcFlowController", "IfcFlowMovingDevice", "IfcFlowTreatmentDevice")


def _assigned_units(file: Any) -> list[Entity]:
    """IfcOpenShell meshes in metres and radians unless a file has just one project or library, so
    this leaves it with one."""
    projects = file.by_type("IfcProject")
    libraries = file.by_type("IfcProjectLibrary") if file.schema != "IFC2X3" else ()
    given = [project.UnitsInContext for project in projects if project.UnitsInContext]
    given = given or file.by_type("IfcUnitAssignment")[:1]
    if len({_unit(assignment.Units, "LENGTHUNIT") for assignment in given}) > 1:
        raise BadFileError("the file has several projects, with different units of length")
    if given and (libraries or len(projects) != 1 or not projects[0].UnitsInContext):
        for other in (*projects[1:], *libraries):
            file.remove(other)
        (projects[0] if projects else file.create_entity("IfcProject")).UnitsInContext = given[0]
    return list(given[0].Units) if given else []


def _unit(units: list[Entity], kind: str) -> float:
    """In metres or radians; 0 if there is none."""
    return next((_size(u) for u in units if u.is_a("IfcNamedUnit") and u.UnitType == kind), 0)


def _size(unit: Entity) -> float:
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent[0]) * _size(factor.UnitComponent)
    return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix))


def _name(product: Entity) -> str:
    words = product.is_a(), (product.Name or "").strip(), product.GlobalId or f"#{product.id()}"
    return "/".join(filter(None, words))


def _is_made_of_others(product: Entity) -> bool:
    return any(
        not member.is_a("IfcPort")
        for relation in product.IsDecomposedBy
        for member in relation.RelatedObjects
    )


class _Products:
    def __init__(self, model: Model, text: ExchangeText, curves: Curves, mesher: Mesher) -> None:
        self._model, self._text = model, text
        self._bodies, self.placements = Bodies(curves, mesher), Placements(mesher.placement)
        self.parts: dict[int, int] = {}  # by the number of the product

    def _skip(self, what: str, cause: str, number: int) -> None:
        self._model.skip(f"{what}: {cause}", self._text.line_of(number))

    def add(self, product: Entity) -> None:
        name = _name(product)
        try:
            if not representations_of(product):
                if product.is_a("IfcElement") and not _is_made_of_others(product):
                    self._skip(f"{name} was skipped", "it has no body", product.id())
                return
            body = self._bodies.of(product)
            matrix = self.placements.of(product.ObjectPlacement) @ body.matrix
        except MALFORMED as error:
            self._skip(f"{name} was skipped", str(error), product.id())
            return
        for number, cause in body.faults:
            self._skip(f"#{number} of {name} was skipped, or part of it", cause, number)
        if body.geometry:
            self.parts[product.id()] = len(self._model.parts)
            is_pipe = any(map(product.is_a, _PIPES)) and not body.geometry.meshes
            is_fitting = any(map(product.is_a, _FITTINGS))
            identity = product.GlobalId or ""
            part = Part(name, body.geometry, matrix, identity, is_pipe, is_fitting)
            self._model.parts.append(part)
        elif not body.faults:
            self._skip(f"{name} was skipped", "its body is empty", product.id())


def read(path: Path, tolerance: Tolerance) -> Model:
    model = Model(0, "entity")
    file, text = parse(path, model)
    units = _assigned_units(file)
    model.unit = _unit(units, "LENGTHUNIT") * METRE
    curves = Curves(_unit(units, "PLANEANGLEUNIT") or 1)
    mesher = Mesher(model.unit or METRE, tolerance)
    products = _Products(model, text, curves, mesher)
    for product in sorted(file.by_type("IfcProduct"), key=lambda product: product.id()):
        if not any(map(product.is_a, _NOT_PARTS)):
            products.add(product)
    model.joints += joints_of(file, products.placements, model.parts, products.parts)
    for number in bends_off_their_ports(file, products.placements, model.parts, products.parts):
        cause = f"the bend of {_name(file.by_id(number))} is not where its ports are"
        model.contradictions.append(Remark(cause, text.line_of(number)))
    drop_broken_routes(model, mesher.fine_tolerance)
    if file.schema != "IFC2X3" and file.by_type("IfcMapConversion"):
        model.note("the conversion to map coordinates is not applied")
    return model
