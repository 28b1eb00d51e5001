"""Solves one Dirichlet problem with FEniCSx, and prints its seconds, energy error and unknowns as JSON.

The time leaves out starting Python, reading the mesh and compiling the forms.
"""
import json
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
    """A function that makes the mesh: a count of cells to a side, or a Gmsh file of simplices."""
    if source.isdigit():
        make, cell = (mesh.create_unit_square, "quadrilateral") if dimension == 2 else (mesh.create_unit_cube, "hexahedron")
        return lambda: make(MPI.COMM_SELF, *[int(source)] * dimension, getattr(mesh.CellType, cell))
    file = meshio.read(source, "gmsh")
    name, cell = ("triangle", "triangle") if dimension == 2 else ("tetra", "tetrahedron")
    points, cells = file.points[:, :dimension].copy(), file.cells_dict[name].astype(numpy.int64)
    return lambda: mesh.create_mesh(MPI.COMM_SELF, cells, points, ufl.Mesh(ufl.VectorElement("Lagrange", cell, 1)))


def evaluate(formula, library, coordinates):
    names = {name: getattr(library, name) for name in ("exp", "sin", "cos", "sqrt", "pi")}
    names["atan2"] = numpy.arctan2 if library is numpy else ufl.atan_2
    return eval(formula.replace("^", "**"), names | dict(zip("xyz", coordinates)))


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
    for form in forms:
        fem.form(form, jit_params=compiling)
    start += time.perf_counter() - paused
    problem = fem.petsc.LinearProblem(*forms, [fem.dirichletbc(boundary, held)], petsc_options=SOLVERS[solver], jit_params=compiling)
    solution = problem.solve()
    seconds = time.perf_counter() - start
    gap = ufl.grad(solution - evaluate(formula, ufl, ufl.SpatialCoordinate(body)))
    error = fem.assemble_scalar(fem.form(ufl.dot(gap, gap) * ufl.dx(degree=2 * order + 3))) ** 0.5
    print(json.dumps({"seconds": seconds, "error": error, "dofs": solution.x.array.size}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4], sys.argv[5])
