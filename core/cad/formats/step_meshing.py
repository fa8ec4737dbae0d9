"""Triangles for the kernel's shapes. Boxes are taken from them, since the kernel's own are far too large."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Plane
from OCP.GProp import GProp_GProps
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED, TopAbs_SHAPE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from reachbay.core.cad.assembly import IDENTITY, transformed
from reachbay.core.cad.formats.surfaces import joined, welded
from reachbay.core.model.geometry import Floats
from reachbay.core.model.shapes import Surface

_DEFLECTION = 0.1
"""How far a mesh may lie from the true surface, in mm."""
_COARSEST = 4e-4
"""Or, within the faces of a large part, this share of its diagonal: at 0.1 mm a nacelle takes a minute."""
_ANGLE = 0.5
_WITHIN_TRIANGLE = np.array([(a, b, 6 - a - b) for a in range(7) for b in range(7 - a)]) / 6


def matrix_of(location: Any) -> Floats:
    if location.IsIdentity():
        return IDENTITY
    value = location.Transformation().Value
    return np.array([*([value(row, column) for column in range(1, 5)] for row in range(1, 4)), [0, 0, 0, 1]])


def _within(shape: Any, kind: Any, outside: Any = TopAbs_SHAPE) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind, outside)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def bodies_of(shape: Any) -> list[Any]:
    """Its solids, and the shells and faces that belong to none."""
    loose = (*_within(shape, TopAbs_SHELL, TopAbs_SOLID), *_within(shape, TopAbs_FACE, TopAbs_SHELL))
    return [*_within(shape, TopAbs_SOLID), *loose]


def solid_volume(shape: Any) -> float:
    """As TiGL works it out, so that a mass from a density is the same in both."""
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties)
    return float(properties.Mass())


def meshed(shape: Any) -> tuple[list[Surface | None], int]:
    """A surface for each body, and the number of faces that gave none."""
    if shape.IsNull() or not (bodies := bodies_of(shape)):
        return [], 0
    box, settings = Bnd_Box(), IMeshTools_Parameters()
    BRepBndLib.Add_s(shape, box)
    slack = max(_DEFLECTION, _COARSEST * min(math.sqrt(box.SquareExtent()), 1e5))
    settings.Deflection, settings.DeflectionInterior = _DEFLECTION, slack
    settings.Angle, settings.InParallel = _ANGLE, True
    BRepMesh_IncrementalMesh(shape, settings)
    surfaces, missed = [], 0
    for body in bodies:
        faces = [(face, _triangles(face)) for face in map(TopoDS.Face, _within(body, TopAbs_FACE))]
        sound = [(face, surface) for face, surface in faces if surface]
        missed += len(faces) - len(sound)
        if sound and slack > _DEFLECTION:
            _reach_the_extremes(sound, slack)
        surfaces.append(welded(joined([surface for _, surface in sound])) if sound else None)
    return surfaces, missed


def _triangles(face: Any) -> Surface | None:
    location = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face, location)
    if mesh is None or not mesh.NbTriangles():
        return None
    points = np.array([mesh.Node(number).Coord() for number in range(1, mesh.NbNodes() + 1)])
    corners = np.array([mesh.Triangle(number).Get() for number in range(1, mesh.NbTriangles() + 1)], np.int32)
    way_round = -1 if face.Orientation() == TopAbs_REVERSED else 1
    return Surface(transformed(points, matrix_of(location)), corners[:, ::way_round] - 1)


def _reach_the_extremes(faces: list[tuple[Any, Surface]], slack: float) -> None:
    """Move the outermost vertex of a coarse mesh to where the true surface reaches furthest, each way."""
    for direction in (*np.eye(3), *-np.eye(3)):
        heights = [surface.vertices @ direction for _, surface in faces]
        top = max(height.max() for height in heights)
        for (face, surface), height in zip(faces, heights, strict=True):
            if height.max() < top - slack or not BRep_Tool.IsGeometric_s(face):
                continue
            true = BRepAdaptor_Surface(face)
            if true.GetType() in (GeomAbs_Plane, GeomAbs_Cylinder, GeomAbs_Cone):
                continue  # these reach furthest on an edge, which is meshed finely
            mesh = BRep_Tool.Triangulation_s(face, TopLoc_Location())
            highest = surface.triangles[np.argsort(-height[surface.triangles].mean(axis=1))[:24]]
            corners = np.array([[mesh.UVNode(i + 1).Coord() for i in ends] for ends in highest.tolist()])
            points = np.array(
                [true.Value(u, v).Coord() for u, v in (_WITHIN_TRIANGLE @ corners).reshape(-1, 2)]
            )
            best = points[(points @ direction).argmax()]
            if _DEFLECTION / 4 < best @ direction - top < 2 * slack:
                surface.vertices[np.linalg.norm(surface.vertices - best, axis=1).argmin()] = best
                top = best @ direction
