#!/usr/bin/python3
"""Checks Sbfem against other programs' files and readers.

    apt-get install gmsh python3-vtk9 python3-meshio
    tests/interop/check.py [SBFEM COMMAND ...]

It reads what Gmsh writes in each version, mode and order, and what VTK writes as VTP and Exodus II. It opens Sbfem's output with VTK and meshio.
"""
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import meshio
import numpy
import vtk
from vtk.util.numpy_support import vtk_to_numpy

SBFEM = sys.argv[1:] or ["sbfem"]
DISC = """SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.35; Physical Curve("rim", 7) = {1};"""
EXTRUDED = DISC + "Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; } Physical Volume(1) = {1};"
BODIES = {  # geometry, dimension, measure, measure of the boundary
    "triangles": (DISC + "Physical Surface(1) = {1};", 2, math.pi, 2 * math.pi),
    "quadrilaterals": (DISC + "Recombine Surface{1}; Physical Surface(1) = {1};", 2, math.pi, 2 * math.pi),
    "tetrahedra": ('SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.35; Physical Volume(1) = {1};', 3, 4 * math.pi / 3, 4 * math.pi),
    "wedges": (EXTRUDED, 3, math.pi, 4 * math.pi),
    "hexahedra": (EXTRUDED.replace("Extrude", "Recombine Surface{1}; Extrude"), 3, math.pi, 4 * math.pi),
}
FORMS = [(f"{form}{mode}", 2) for form in ("msh22", "msh41", "vtk") for mode in ("", " -bin")] + [
    ("msh1", 2), ("msh40", 2), ("msh41 -save_all", 2), ("msh41 -save_parametric -bin", 2), ("msh22 -save_parametric", 2),
    ("msh41 -part 3", 2), ("msh22 -part 3 -bin", 2), ("inp -setnumber Mesh.SecondOrderIncomplete 1", 2),
    ("msh41 -setnumber Mesh.SecondOrderIncomplete 1", 2), ("msh41", 1), ("msh41", 3), ("msh22", 4), ("msh41 -bin", 5)]
failures = []


def check(holds, what):
    if not holds:
        failures.append(what)
        print("FAILED", what, flush=True)


def sbfem(*arguments):
    done = subprocess.run([*SBFEM, *map(str, arguments), "--json"], capture_output=True, text=True)
    check(done.returncode == 0, done.stderr)
    return json.loads(done.stdout) if done.returncode == 0 else None


def saved_mesh(folder, source, what):
    """VTK and meshio open what Sbfem saves, and Sbfem finds its groups again, also after VTK has written it anew."""
    before, file = sbfem("mesh", source, "--out", folder / "m.vtu"), folder / "m.vtu"
    grid = read_with_vtk(file)
    check(before["elements"] <= grid.GetNumberOfCells() == sum(map(len, meshio.read(file).cells)), f"the saved mesh of {what}")
    reader, writer = vtk.vtkXMLUnstructuredGridReader(), vtk.vtkXMLUnstructuredGridWriter()
    reader.SetFileName(str(file))
    writer.SetInputConnection(reader.GetOutputPort())
    writer.SetCompressorTypeToLZ4()
    writer.SetFileName(str(folder / "again.vtu"))
    writer.Write()
    for after in sbfem("mesh", file), sbfem("mesh", folder / "again.vtu"):
        same = all(sorted(map(str, after[kind])) == sorted(map(str, before[kind])) for kind in before if kind.endswith("_groups"))
        check(same and not after["warnings"] and abs(after["measure"] / before["measure"] - 1) < 1e-9, f"{what}, read back")


def vtk_files(folder):
    for name, (geometry, dimension, _, _) in BODIES.items():
        for order in 1, 2:
            (folder / "body.geo").write_text(geometry.replace('Physical Curve("rim", 7) = {1};', "") + "Mesh.SecondOrderIncomplete = 1;\n")
            subprocess.run(["gmsh", f"-{dimension}", "-order", str(order), "-format", "vtk", folder / "body.geo", "-o", folder / "body.vtk"], capture_output=True)
            reader = vtk.vtkUnstructuredGridReader()
            reader.SetFileName(str(folder / "body.vtk"))
            writers = {"body.exo": (vtk.vtkExodusIIWriter(), reader)}
            writers["body.exo"][0].SetStoreDoubles(1)
            if (dimension, order) == (2, 1):
                surface = vtk.vtkGeometryFilter()
                surface.SetInputConnection(reader.GetOutputPort())
                writers["body.vtp"] = vtk.vtkXMLPolyDataWriter(), surface
            for file, (writer, source) in writers.items():
                writer.SetInputConnection(source.GetOutputPort())
                writer.SetFileName(str(folder / file))
                writer.Write()
                found, expected = sbfem("mesh", folder / file), sbfem("mesh", folder / "body.vtk")
                check(found and abs(found["measure"] / expected["measure"] - 1) < 1e-6, f"{name} of order {order} as {file}")


def gmsh_files(folder):
    for name, (geometry, dimension, measure, boundary) in BODIES.items():
        for form, order in FORMS:
            words, file = form.split(" -setnumber ")[0].split(), folder / f"{name}.{form[:3]}"
            (folder / "body.geo").write_text(geometry + ("Mesh.SecondOrderIncomplete = 1;\n" if "Incomplete" in form else "\n"))
            subprocess.run(["gmsh", f"-{dimension}", "-order", str(order), "-format", *words, folder / "body.geo", "-o", file], capture_output=True)
            found, tolerance = sbfem("mesh", file), 0.05 if order == 1 else 1e-3
            check(found and abs(found["measure"] / measure - 1) < tolerance and abs(found["boundary_measure"] / boundary - 1) < tolerance, f"{name} as {form}, order {order}")
            if found and dimension == 2 and form.startswith("msh"):
                check({"rim", "7"} & {group["name"] for group in found["facet_groups"]}, f"the groups of {name} as {form}")
            if found and form in ("msh41", "msh41 -bin"):
                saved_mesh(folder, file, f"{name} of order {order}")
            file.unlink()


def read_with_vtk(file):
    reader = vtk.vtkXMLPUnstructuredGridReader() if file.suffix == ".pvtu" else vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(file))
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    return sizes.GetOutput()


def lagrange_cells(folder):
    """One cell of each kind and order, with its nodes where VTK has them, bent by a cubic map that keeps its measure."""
    kinds = ("Triangle", 0.5, lambda p: (p + 1) * (p + 2) // 2), ("Quadrilateral", 1, lambda p: (p + 1) ** 2), ("Hexahedron", 1, lambda p: (p + 1) ** 3)
    kinds += ("Tetra", 1 / 6, lambda p: (p + 1) * (p + 2) * (p + 3) // 6), ("Wedge", 0.5, lambda p: (p + 1) ** 2 * (p + 2) // 2)
    for (name, measure, count_of), order in ((kind, order) for kind in kinds for order in (3, 4, 5)):
        cell, count = getattr(vtk, f"vtkLagrange{name}")(), count_of(order)
        cell.GetPointIds().SetNumberOfIds(count)
        cell.GetPoints().SetNumberOfPoints(count)
        if name in ("Triangle", "Tetra"):
            cell.Initialize()
            indices = [[0] * (3 if name == "Triangle" else 4) for _ in range(count)]
            for i, index in enumerate(indices):
                cell.ToBarycentricIndex(i, index)
            nodes = numpy.array([index[:-1] + [0] * (name == "Triangle") for index in indices]) / order
        else:
            lattice = [at for at in numpy.ndindex(order + 1, order + 1, 1 if name == "Quadrilateral" else order + 1) if name != "Wedge" or at[0] + at[1] <= order]
            nodes = numpy.array(sorted(lattice, key=lambda at: type(cell).PointIndexFromIJK(*at[:cell.GetCellDimension()], [order] * 3 if name != "Quadrilateral" else [order] * 2))) / order
        x, y, z = nodes.T
        nodes = numpy.column_stack([x + 0.08 * y ** 3 + 0.1 * y * z * (y + 2 * z), y, z])
        points = " ".join(map(repr, nodes.ravel().tolist()))
        (folder / "cell.vtk").write_text(f"# vtk DataFile Version 4.2\ncell\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {count} double\n{points}\n"
                                         f"CELLS 1 {count + 1}\n{count} {' '.join(map(str, range(count)))}\nCELL_TYPES 1\n{cell.GetCellType()}\n")
        found = sbfem("mesh", folder / "cell.vtk")
        check(found and not found["warnings"] and abs(found["measure"] / measure - 1) < 1e-10, f"a Lagrange {name} of order {order}")


def results(folder):
    for dimension, source in ((2, "voronoi = { BOX, cells = 9 }"), (3, "voronoi = { BOX, cells = 5 }"), (3, "grid = { BOX, cells = [2, 2, 2] }")):
        mesh = "[mesh]\n" + source.replace("BOX", f"min = {[0] * dimension}, max = {[1] * dimension}")
        elastic = f'physics = "{"plane-stress" if dimension == 2 else "elasticity"}"\n{mesh}\n[[material]]\nyoung = 2\npoisson = 0\n'
        cases = {
            f'{mesh}\n[[boundary]]\nvalue = "x^2 - y^2"': {"value": lambda x, y: [x * x - y * y], "gradient": lambda x, y: [2 * x, -2 * y, 0 * x]},
            f'{elastic}[[boundary]]\ndisplacement = {["y"] + [0] * (dimension - 1)}': {
                "displacement": lambda x, y: [y, 0 * x, 0 * x], "von_mises": lambda x, y: [3 ** 0.5 + 0 * x], "stress": lambda x, y: [0 * x + (i == 3) for i in range(6)]},
        }
        for text, fields in cases.items():
            (folder / "p.toml").write_text(text)
            sbfem("solve", folder / "p.toml", "--out", folder / "r.pvtu")
            grid, other = read_with_vtk(folder / "r.pvtu"), meshio.read(folder / "r_0.vtu")
            sizes = vtk_to_numpy(grid.GetCellData().GetArray("Area" if dimension == 2 else "Volume"))
            check(sizes.min() > 0 and abs(sizes.sum() - 1) < 1e-9, f"the tiles of {source} in {dimension}D fill the body")
            for name, exact in fields.items():
                for points, values in ((vtk_to_numpy(grid.GetPoints().GetData()), vtk_to_numpy(grid.GetPointData().GetArray(name))), (other.points, other.point_data[name])):
                    check(abs(values.reshape(len(points), -1) - numpy.transpose(exact(*points.T[:2]))).max() < 1e-4, f"{name} on {source} in {dimension}D")
        sbfem("mesh", folder / "p.toml", "--out", folder / "m.vtu")
        sizes = vtk_to_numpy(read_with_vtk(folder / "m.vtu").GetCellData().GetArray("Area" if dimension == 2 else "Volume"))
        check(abs(sizes.sum() - 1) < 1e-6 and sum(map(len, meshio.read(folder / "m.vtu").cells)) == len(sizes), f"the saved mesh of {source} in {dimension}D")


with tempfile.TemporaryDirectory() as scratch:
    results(Path(scratch))
    gmsh_files(Path(scratch))
    vtk_files(Path(scratch))
    lagrange_cells(Path(scratch))
    for sample in sorted((Path(__file__).parent.parent / "samples").glob("*.[me][sx][ho]")):
        saved_mesh(Path(scratch), sample, sample.name)
print(f"{len(failures)} failed")
sys.exit(bool(failures))
