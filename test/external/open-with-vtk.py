"""Opens each VTU file with VTK, prints what it finds, and saves it again in each of VTK's encodings."""
import json
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter

XML = {
    "ascii": ["SetDataModeToAscii"],
    "inline": ["SetDataModeToBinary", "SetCompressorTypeToNone", "SetByteOrderToBigEndian"],
    "zlib": ["SetHeaderTypeToUInt64"],
    "raw": ["EncodeAppendedDataOff"],
}


def arrays(data):
    found = [data.GetArray(i) for i in range(data.GetNumberOfArrays())]
    return {a.GetName(): [a.GetComponentName(k) for k in range(a.GetNumberOfComponents())] for a in found}


def save(writer, grid, path):
    writer.SetInputData(grid)
    writer.SetFileName(path)
    writer.Write()
    return path


def copies(grid, path):
    for name, settings in XML.items():
        writer = vtkXMLUnstructuredGridWriter()
        for setting in settings:
            getattr(writer, setting)()
        yield save(writer, grid, f"{path}.{name}.vtu")
    for version in (42, 51):
        for file_type in (1, 2):
            writer = vtkUnstructuredGridWriter()
            writer.SetFileVersion(version)
            writer.SetFileType(file_type)
            yield save(writer, grid, f"{path}.{version}.{file_type}.vtk")


def describe(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.ComputeSumOn()
    sizes.Update()
    grid, sums = reader.GetOutput(), sizes.GetOutput().GetFieldData()
    return {
        "cells": grid.GetNumberOfCells(),
        "measure": sums.GetArray("Area").GetValue(0) + sums.GetArray("Volume").GetValue(0),
        "pointData": arrays(grid.GetPointData()),
        "cellData": arrays(grid.GetCellData()),
        "copies": list(copies(grid, path)),
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
