"""A scene, with its searches and its clearance check."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, get_args

from numpy.typing import ArrayLike

from . import _arrays, _circlet, _geometry, _native, _options
from ._model import Model, PartKey
from ._native import Isa, Method, encode
from ._options import Progress
from ._pairs import tolerance_or_default
from ._results import Nearest, SceneContacts, SceneImpacts, ScenePairs
from ._shapes import Shapes, one_shape, require_shapes
from ._simulation import Motion
from ._verdict import Clearance, DoubtKind, ModelWarning

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Scene(Model):
    """Many shapes, grouped into parts that each have a rigid pose.

    A scene copies what it is given. Parts and shapes are numbered from 0 in the order added, and a
    part may also be given by its name. Calls from several threads take turns.
    """

    @contextmanager
    def _beside(self, other: "Scene | None") -> Iterator[object]:
        """Locks both scenes, in an order that all threads share, and gives the other's handle."""
        if not isinstance(other, Scene | None):
            raise TypeError(f"other must be a circlet.Scene or None, not {type(other).__name__}")
        with ExitStack() as stack:
            for scene in sorted({self, other or self}, key=id):
                stack.enter_context(scene._lock)
            yield other and other._handle

    def within(
        self,
        limit: float = 0,
        other: "Scene | None" = None,
        *,
        points: bool = False,
        same_part: bool = False,
        progress: Progress = None,
        threads: int | None = None,
        isa: Isa = "auto",
        method: Method = "auto",
    ) -> ScenePairs:
        """Every pair of shapes whose gap is at most `limit`, sorted by their numbers.

        other: a scene that side b is from. By default both sides are from this one.
        points: also give the closest points.
        same_part: also give pairs from one part.
        progress: hears the fraction done, now and then. It may raise an exception to cancel.
        """
        limit = _arrays.one_number(limit, "limit", -math.inf)
        search = _native.options(threads, isa, method), progress, points, not same_part
        with self._beside(other) as handle:
            return ScenePairs(_circlet.scene_within(self._handle, handle, limit, search))

    def contacts(
        self,
        margin: float = 0,
        other: "Scene | None" = None,
        *,
        same_part: bool = False,
        progress: Progress = None,
        threads: int | None = None,
        isa: Isa = "auto",
    ) -> SceneContacts:
        """What `circlet.contacts` gives for every pair of shapes, with the options of `within`."""
        margin = _arrays.one_number(margin, "margin", -math.inf)
        search = _native.options(threads, isa), progress, True, not same_part
        with self._beside(other) as handle:
            return SceneContacts(_circlet.scene_contacts(self._handle, handle, margin, search))

    def impacts(
        self,
        motion: Motion,
        gap: float = 0,
        tolerance: float | None = None,
        other: "Scene | None" = None,
        *,
        progress: Progress = None,
        threads: int | None = None,
        isa: Isa = "auto",
    ) -> SceneImpacts:
        """The first impact, as from `circlet.impact`, of each pair of parts that has one.

        motion: one for each part, or one for all, in the world. The scene itself is not moved.
        other: a scene at rest that side b is from.
        """
        if not isinstance(motion, Motion):
            raise TypeError(f"motion must be a circlet.Motion, not {type(motion).__name__}")
        lengths = _arrays.one_number(gap, "gap", -math.inf), tolerance_or_default(tolerance)
        search = _native.options(threads, isa), progress, False, True
        flat = motion._flatten(motion.shape)
        with self._beside(other) as handle:
            return SceneImpacts(
                _circlet.scene_impacts(self._handle, handle, flat, *lengths, search)
            )

    def nearest(
        self,
        shapes: Shapes,
        limit: float = math.inf,
        *,
        points: bool = False,
        progress: Progress = None,
        threads: int | None = None,
        isa: Isa = "auto",
        method: Method = "auto",
    ) -> Nearest:
        """For each of `shapes`, the scene's shape with the smallest gap, if that is within `limit`.

        The options are those of `within`.
        """
        require_shapes(shapes, "shapes")
        limit = _arrays.one_number(limit, "limit", -math.inf)
        search = _native.options(threads, isa, method), progress, points, False
        with self._lock:
            status, row, found = _circlet.scene_nearest(
                self._handle, shapes._flatten(), limit, search
            )
        _geometry.refuse_shapes(status, row, shapes, "shapes")
        return Nearest(found)

    def set_traits(
        self,
        part: PartKey,
        *,
        pipe: bool = False,
        declared_joints: bool = False,
        fitting: bool = False,
        gasket: float = 0,
        mesh_group: int = 0,
        relative_precision: float = 0,
    ) -> None:
        """Says how the clearance check treats a part. What is left out goes back to its default.

        pipe: its route is a solid pipe, with flat ends.
        declared_joints: an end on a centre line is no joint, unless `add_joint` says so.
        fitting: parts may be joined through it, as through an elbow or a valve.
        gasket: two ends that face each other across up to this gap are joined.
        mesh_group: unless 0, open meshes with the same number may bound one solid together.
        relative_precision: unless 0, its coordinates were rounded by this share of their size, so
            its precision is finer near its origin.
        """
        gasket = _arrays.one_number(gasket, "gasket")
        relative = _arrays.one_number(relative_precision, "relative_precision")
        traits = pipe, declared_joints, fitting, gasket, mesh_group, relative
        with self._changing():
            _circlet.set_traits(self._handle, self._number(part), *traits)

    def add_joint(
        self,
        part_a: PartKey,
        part_b: PartKey | None,
        point: ArrayLike,
        *,
        radius: float = 0,
        reach: float | None = None,
    ) -> None:
        """Declares a connection that is meant, at a point in the coordinates of `part_a`.

        part_b: None stands for every route that ends at the point.
        radius: of the connection. It stands in for the radius of a part with no route.
        reach: how far from the point an excused place may reach. It may be infinite.
        """
        xyz = _arrays.vectors(point, "point")
        if xyz.ndim > 1:
            raise ValueError(f"point must have shape (3,), not {xyz.shape}")
        if reach is not None and reach != math.inf:
            _arrays.positive(reach, "reach")
        place = xyz.tolist(), _arrays.one_number(radius, "radius"), reach or 0
        with self._changing():
            b = _circlet.NO_INDEX if part_b is None else self._number(part_b)
            _circlet.add_joint(self._handle, self._number(part_a), b, *place)

    def add_doubt(
        self,
        kind: DoubtKind,
        text: str,
        *,
        part: PartKey | None = None,
        source: str = "",
        remedy: str = "",
        envelope: Shapes | None = None,
    ) -> None:
        """Records something that could hide a violation, for every check to list.

        envelope: one shape that holds all that the part might fill. The doubt is then listed only
            if another part comes too close to it.
        """
        code = _native.choice("kind", kind, get_args(DoubtKind))
        words = encode(source, "source"), encode(text, "text"), encode(remedy, "remedy")
        if envelope is not None and part is None:
            raise ValueError("a doubt with an envelope needs a part")
        shape = None if envelope is None else one_shape(envelope, "envelope")
        with self._changing():
            number = _circlet.NO_INDEX if part is None else self._number(part)
            _circlet.add_doubt(self._handle, code, number, *words, shape)

    def clearance(self, **options: "Unpack[_options.CheckOptions]") -> Clearance:
        """Checks the scene as it stands, with the options of `circlet.clearance`."""
        _options.refuse_unknown(options, _options.CheckOptions)
        return self._check(options, _options.for_check(options), len(self._notes))

    def _check(self, given: _options.CheckOptions, rules: object, warned: int = 0) -> Clearance:
        """Warns its caller's caller of each note but the first `warned`."""
        with self._lock:
            found, notes, findings = _circlet.clearance(self._handle, rules, given.get("progress"))
            notes, changes = self._notes + notes, self._changes

        def write(title: str, limits: tuple[int, ...], out: Callable[[bytes], object]) -> None:
            with self._lock:
                if changes != self._changes:
                    raise ValueError("the scene has changed since this check: check it again")
                texts = (tuple(encode(t, "a note") for t in ts) for ts in (self._paths, notes))
                page = encode(title, "title"), *texts, *limits
                _circlet.report(self._handle, found, rules, *page, out)

        result = Clearance(findings, notes, given.get("strict", False), write)
        for note in result.notes[warned:]:
            warnings.warn(note, ModelWarning, stacklevel=3)
        return result

    def __repr__(self) -> str:
        return f"<circlet.Scene of {self.part_count} parts, {self.shape_count} shapes>"
