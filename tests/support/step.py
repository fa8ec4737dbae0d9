"""STEP files for tests, and a reader of their solids that shares no code with the product. Lengths in mm."""

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepGProp import BRepGProp
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder, BRepPrimAPI_MakeSphere
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt, gp_Trsf
from OCP.GProp import GProp_GProps
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool


def box(size, at=(0, 0, 0)):
    return BRepPrimAPI_MakeBox(gp_Pnt(*at), *size).Shape()


def cylinder(radius, length, at=(0, 0, 0), along=(0, 0, 1)):
    return BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(*at), gp_Dir(*along)), radius, length).Shape()


def sphere(radius, at=(0, 0, 0)):
    return BRepPrimAPI_MakeSphere(gp_Pnt(*at), radius).Shape()


def fused(first, *others):
    for other in others:
        first = BRepAlgoAPI_Fuse(first, other).Shape()
    return first


def cut(first, *others):
    for other in others:
        first = BRepAlgoAPI_Cut(first, other).Shape()
    return first


def lopsided(x, y, z):
    """A box with one corner missing, which looks different every way round."""
    return cut(box((x, y, z)), box((x / 2, y / 3, z / 1.5)))


def write_step(path, tree, unit="MM", schema="AP214IS", linked=False):
    """A product is (name, shape) or (name, [(product, translation[, rotation])])."""
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    document = TDocStd_Document(TCollection_ExtendedString("MDTV-XCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    shapes, labels = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()), {}

    def label_of(product):
        if id(product) not in labels:
            name, content = product
            is_assembly = isinstance(content, list)
            label = labels[id(product)] = (
                shapes.NewShape() if is_assembly else shapes.AddShape(content, False)
            )
            TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
            for used, at, *rotation in content if is_assembly else ():
                placement = gp_Trsf()
                placement.SetValues(*np.c_[rotation[0] if rotation else np.eye(3), at].ravel().tolist())
                shapes.AddComponent(label, label_of(used), TopLoc_Location(placement))
        return labels[id(product)]

    label_of(tree)
    shapes.UpdateAssemblies()
    STEPCAFControl_Controller.Init_s()
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    Interface_Static.SetCVal_s("write.step.unit", unit)
    Interface_Static.SetCVal_s("write.step.schema", schema)
    writer = STEPCAFControl_Writer()
    assert writer.Transfer(document, STEPControl_AsIs, "" if linked else None)
    writer.Write(str(path))
    return path


def solids(path):
    """The volume in cm³ and the centre of mass in cm of every solid."""
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    explorer, found = TopExp_Explorer(reader.OneShape(), TopAbs_SOLID), []
    while explorer.More():
        BRepGProp.VolumeProperties_s(explorer.Current(), properties := GProp_GProps())
        found.append((properties.Mass() / 1000, *np.divide(properties.CentreOfMass().Coord(), 10)))
        explorer.Next()
    return np.array(found)
