"""Solves one Dirichlet problem with FEniCSx, and prints its seconds and energy error as JSON.

The time leaves out starting Python, reading the mesh and compiling the forms.
"""
import json
import logging
import sys
import time

import meshio
import numpy
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

SOLVERS = {
    "cholmod": {"ksp_type": "preonly", "pc_type": "cholesky", "pc_factor_mat_solver_type": "cholmod"},
    "hypre": {"ksp_type": "cg", "ksp_rtol": 1e-12, "pc_type": "hypre", "pc_hypre_boomeramg_strong_threshold": 0.5},
    "jacobi": {"ksp_type": "cg", "ksp_rtol": 1e-12, "pc_type": "jacobi"},
}


def builder(source, dimension):
    """A function that makes the mesh: a count of cells to a side, a Gmsh file of simplices, or polygons to cut into sectors."""
    if source.isdigit():
        make, cell = (mesh.create_unit_square, "quadrilateral") if dimension == 2 else (mesh.create_unit_cube, "hexahedron")
        return lambda: make(MPI.COMM_SELF, *[int(source)] * dimension, getattr(mesh.CellType, cell))
    file = meshio.read(source, "gmsh" if source.endswith(".msh") else "vtu")
    name, cell = ("triangle", "triangle") if dimension == 2 else ("tetra", "tetrahedron")
    points = file.points[:, :dimension].copy()
    if source.endswith(".msh"):
        cells = file.cells_dict[name].astype(numpy.int64)
    else:
        loops = [loop for block in file.cells for loop in block.data]
        cells = numpy.array([[len(points) + i, loop[j - 1], loop[j]] for i, loop in enumerate(loops) for j in range(len(loop))], dtype=numpy.int64)
        points = numpy.vstack([points, [points[loop].mean(axis=0) for loop in loops]])
    return lambda: mesh.create_mesh(MPI.COMM_SELF, cells, points, ufl.Mesh(ufl.VectorElement("Lagrange", cell, 1)))


def evaluate(formula, library, coordinates):
    names = {name: getattr(library, name) for name in ("exp", "sin", "cos", "sqrt", "pi")}
    names["atan2"] = numpy.arctan2 if library is numpy else ufl.atan_2
    return eval(formula.replace("^", "**"), names | dict(zip("xyz", coordinates)))


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def main(source, dimension, order, formula, solver):
    make = builder(source, dimension)
    compiling = {"cffi_extra_compile_args": ["-O3", "-march=native", "-ffast-math"]}
    start = time.perf_counter()
    body = make()
    space = fem.FunctionSpace(body, ("Lagrange", order))
    boundary = fem.Function(space)
    boundary.interpolate(lambda points: evaluate(formula, numpy, points))
    body.topology.create_connectivity(dimension - 1, dimension)
    held = fem.locate_dofs_topological(space, dimension - 1, mesh.exterior_facet_indices(body.topology))
    paused = time.perf_counter()
    measure = ufl.dx(degree=2 * order - (0 if source.isdigit() else 2))
    trial, test = ufl.TrialFunction(space), ufl.TestFunction(space)
    forms = [ufl.dot(ufl.grad(trial), ufl.grad(test)) * measure, fem.Constant(body, 0.0) * test * measure]
    meshing = paused - start
    compiled = [fem.form(form, jit_params=compiling) for form in forms]
    start += time.perf_counter() - paused
    problem = fem.petsc.LinearProblem(*forms, [fem.dirichletbc(boundary, held)], petsc_options=SOLVERS[solver], jit_params=compiling)
    solution = problem.solve()
    seconds = time.perf_counter() - start
    gap = ufl.grad(solution - evaluate(formula, ufl, ufl.SpatialCoordinate(body)))
    square = fem.form(ufl.dot(gap, gap) * ufl.dx(degree=2 * order + 3))
    error, norm = timed(lambda: fem.assemble_scalar(square) ** 0.5)
    _, assembly = timed(lambda: fem.petsc.assemble_matrix(compiled[0]).assemble())
    stages = {"mesh": meshing, "elements": assembly, "solve": seconds - meshing - assembly, "norm": norm}
    print(json.dumps({"seconds": seconds, "error": error, "stages": stages}))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4], sys.argv[5])
