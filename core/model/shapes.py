"""What a project keeps of CAD files: real shapes, their meshes, and where they came from.

*CAD coordinates* are the file's, in cm and turned so that z points up. They differ from the bay's by
``Space.origin``.
"""

import base64
import hashlib
import zlib
from collections.abc import Collection, Mapping
from typing import Annotated, Literal, NamedTuple, Protocol, Self
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, model_validator

from reachbay.core.model.fields import (
    Count,
    Distance,
    Id,
    NonNegative,
    Number,
    Positive,
    Text,
    declare,
    require_unique,
)
from reachbay.core.model.geometry import Floats, Ints, Vector, ticks
from reachbay.core.model.orientation import UPRIGHT, Direction, Turn, matrix
from reachbay.core.model.record import FieldError, Record

MOST_STORED_TRIANGLES = 5_000_000
_LEVELS = 2**16 - 1

Far = Annotated[Number, Field(ge=-1e9, le=1e9)]
Point = tuple[Far, Far, Far]
NodeKey = Annotated[str, Field(max_length=20_000)]


class Surface(NamedTuple):
    vertices: NDArray[np.floating]
    triangles: NDArray[np.int32]


class Mesh(Record):
    """The surface of one distinct part, however often it is used."""

    id: Id = declare("Id", "Made from the content.")
    step: Positive = declare("Step", "The length of 1 in its whole-numbered coordinates.", unit="cm")
    vertex_count: Annotated[Count, Field(ge=1, le=3 * MOST_STORED_TRIANGLES)] = declare("Vertices")
    triangle_count: Annotated[Count, Field(ge=1, le=MOST_STORED_TRIANGLES)] = declare("Triangles")
    data: str = declare(
        "Data",
        "Base 64 of zlib of 32-bit integers, stored byte plane by byte plane, lowest first. Their running "
        "sum gives all x, all y, all z, and then the three vertices of each triangle.",
    )

    @classmethod
    def of(cls, surface: Surface) -> Self:
        """The surface's coordinates must start at 0."""
        step = float(f"{max(float(surface.vertices.max()), 1e-6) / _LEVELS:.4g}")
        points = np.rint(surface.vertices / step)
        steps = np.diff(np.concatenate([points.T.ravel(), surface.triangles.ravel()]), prepend=0)
        packed = steps.astype("<i4").view(np.uint8).reshape(-1, 4).T.tobytes()
        return cls(
            id=hashlib.sha256(packed + repr(step).encode()).hexdigest()[:12],
            step=step,
            vertex_count=len(points),
            triangle_count=len(surface.triangles),
            data=base64.b64encode(zlib.compress(packed)).decode(),
        )

    @property
    def surface(self) -> Surface:
        """In cm. Always the same object, so that a view can keep what it made of it."""
        if (known := _SURFACES.get(self)) is None:
            known = _SURFACES[self] = self._unpacked()
        return known

    def _unpacked(self) -> Surface:
        split, length = 3 * self.vertex_count, 12 * (self.vertex_count + self.triangle_count)
        try:
            unpacker = zlib.decompressobj()
            packed = unpacker.decompress(base64.b64decode(self.data, validate=True), length + 1)
            sound = unpacker.eof and len(packed) == length
        except (ValueError, zlib.error):
            sound = False
        if sound:
            planes = np.frombuffer(packed, np.uint8).reshape(4, -1)
            numbers = np.ascontiguousarray(planes.T).view("<i4").ravel().cumsum(dtype=np.int32)
            triangles = numbers[split:].reshape(-1, 3)
            if triangles.min() >= 0 and triangles.max() < self.vertex_count:
                vertices = numbers[:split].reshape(3, -1).T * self.step
                return Surface(np.ascontiguousarray(vertices, np.float32), triangles)
        raise ValueError("the mesh is damaged")


_SURFACES: WeakKeyDictionary[Mesh, Surface] = WeakKeyDictionary()


class Piece(Record):
    """One use of a mesh in a shape."""

    mesh: Id = declare("Mesh")
    placement: tuple[Far, ...] = declare(
        "Placement",
        "The upper three rows of the matrix that takes the mesh into the shape's box.",
        min_length=12,
        max_length=12,
    )

    @classmethod
    def of(cls, mesh: str, placement: Floats) -> Self:
        numbers = [float(f"{number:.8g}") + 0.0 for number in placement[:3].ravel().round(11)]
        return cls.checked({"mesh": mesh, "placement": numbers})

    @property
    def matrix(self) -> Floats:
        return np.array([*self.placement, 0, 0, 0, 1], float).reshape(4, 4)


class RealShape(Record):
    """A part or sub-assembly of a CAD file, the way round that the file has it."""

    id: Id = declare("Id")
    source: Id = declare("Source", "The id of the file that it came from.")
    node: NodeKey = declare("Node", "The names that lead to it in that file's tree.")
    corner: Point = declare("Corner", "Of its box, in the file's coordinates with z up.", unit="cm")
    size: tuple[Positive, Positive, Positive] = declare("Size", "Of its box, as imported.", unit="cm")
    trimmed: tuple[Distance, Distance, Distance, Distance, Distance, Distance] = declare(
        "Trimmed", "How far it sticks out of its box: below x, y, z, and above.", unit="cm", default=(0,) * 6
    )
    mass: NonNegative | None = declare("Mass", "As the file gave it.", unit="kg", default=None)
    pieces: tuple[Piece, ...] = declare("Pieces", min_length=1)

    @property
    def whole_box(self) -> Ints:
        """Two corners in CAD coordinates and ticks, before it was trimmed."""
        corner, cuts = ticks(self.corner), ticks(self.trimmed)
        return np.array([corner - cuts[:3], corner + ticks(self.size) + cuts[3:]])


class Source(Record):
    """An imported file, and how it was read. The project opens without it; only an export needs it."""

    id: Id = declare("Id")
    file: Text = declare("File", "Where it was. It is also looked for beside the project.")
    checksum: Id = declare("Checksum", "SHA-256 of its content without carriage returns.")
    unit: Literal["mm", "cm", "m", "in", "ft"] | None = declare(
        "Unit", "Of its numbers.", default=None, blank="as the file says"
    )
    up: Direction = declare("Up", "The file's axis that points up.", default="+z")
    model: Text = declare("Model", "The uID of the CPACS model.", default="")
    ignored: tuple[NodeKey, ...] = declare("Ignored", "The nodes that were left out.", default=())


class Cad(Record):
    """Shared by the open bay and all saved layouts."""

    sources: tuple[Source, ...] = declare("Source files", default=())
    shapes: tuple[RealShape, ...] = declare("Real shapes", default=())
    meshes: tuple[Mesh, ...] = declare("Meshes", default=())

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        for field in ("sources", "shapes", "meshes"):
            require_unique((entry.id for entry in getattr(self, field)), "id", field)
        if sum(mesh.triangle_count + mesh.vertex_count for mesh in self.meshes) > 4 * MOST_STORED_TRIANGLES:
            raise FieldError(f"may hold at most {MOST_STORED_TRIANGLES:,} triangles", "meshes")
        for index, mesh in enumerate(self.meshes):
            try:
                _ = mesh.surface
            except ValueError as error:
                raise FieldError(str(error), "meshes", index, "data") from None
        sources, meshes = {source.id for source in self.sources}, {mesh.id for mesh in self.meshes}
        for index, shape in enumerate(self.shapes):
            if shape.source not in sources:
                raise FieldError(f"unknown source id '{shape.source}'", "shapes", index)
            if unknown := [piece.mesh for piece in shape.pieces if piece.mesh not in meshes]:
                raise FieldError(f"unknown mesh id '{unknown[0]}'", "shapes", index)
        return self

    def shape(self, shape_id: str) -> RealShape:
        return _index(self).shapes[shape_id]

    def keeping(self, shape_ids: Collection[str]) -> Self:
        """Without the other shapes, and the meshes and sources that only they needed."""
        shapes = [shape for shape in self.shapes if shape.id in shape_ids]
        meshes = {piece.mesh for shape in shapes for piece in shape.pieces}
        sources = {shape.source for shape in shapes}
        return self.changed(
            sources=[source for source in self.sources if source.id in sources],
            shapes=shapes,
            meshes=[mesh for mesh in self.meshes if mesh.id in meshes],
        )


class _Index(NamedTuple):
    cad: Cad
    shapes: Mapping[str, RealShape]
    surfaces: Mapping[str, Surface]


_RECENT: list[_Index] = []


def _index(cad: Cad) -> _Index:
    """Found by identity: a view asks for every component at every step of a drag, and hashing is slow."""
    index = next((index for index in _RECENT[:] if index.cad is cad), None)
    if index is None:
        index = _Index(cad, {s.id: s for s in cad.shapes}, {mesh.id: mesh.surface for mesh in cad.meshes})
        _RECENT[:] = [index, *_RECENT[:2]]
    return index


class Shaped(Protocol):
    """A component, a module's part, or structure."""

    @property
    def shape(self) -> str | None: ...
    @property
    def position(self) -> Vector: ...


def placement(shape: RealShape, position: ArrayLike, orientation: Turn = UPRIGHT) -> Floats:
    """From the shape's box into the bay. The lower corners coincide, so resizing moves nothing."""
    into_bay = np.eye(4)
    into_bay[:3, :3] = matrix(orientation)
    into_bay[:3, 3] = np.subtract(position, np.minimum(matrix(orientation) @ shape.size, 0))
    return into_bay


def placed_meshes(cad: Cad, thing: Shaped, shift: ArrayLike = (0, 0, 0)) -> list[tuple[Surface, Floats]]:
    """Its surfaces, each with the matrix that takes it into the bay. A module gives those of its parts."""
    position = np.add(thing.position, shift)
    placed = [mesh for part in getattr(thing, "parts", ()) for mesh in placed_meshes(cad, part, position)]
    if thing.shape is None:
        return placed
    index = _index(cad)
    shape = index.shapes[thing.shape]
    into_bay = placement(shape, position, getattr(thing, "orientation", UPRIGHT))
    return placed + [(index.surfaces[piece.mesh], into_bay @ piece.matrix) for piece in shape.pieces]
