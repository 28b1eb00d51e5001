"""Solves one problem with FEniCSx, and prints its seconds and its energy, or energy error, as JSON.

With a formula it is Laplace's equation with those boundary values. With the word "cantilever" it is an elastic body
that is clamped at x = 0 and bends under its own weight.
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
from petsc4py import PETSc

SOLVERS = {
    "cholmod": {"ksp_type": "preonly", "pc_type": "cholesky", "pc_factor_mat_solver_type": "cholmod"},
    "hypre": {"ksp_type": "cg", "ksp_rtol": 1e-12, "pc_type": "hypre", "pc_hypre_boomeramg_strong_threshold": 0.5},
    "jacobi": {"ksp_type": "cg", "ksp_rtol": 1e-12, "pc_type": "jacobi"},
    "gamg": {"ksp_type": "cg", "ksp_rtol": 1e-8, "pc_type": "gamg", "mg_levels_ksp_type": "chebyshev", "mg_levels_pc_type": "jacobi"},
}
COMPILING = {"cffi_extra_compile_args": ["-O3", "-march=native", "-ffast-math"]}

# For each kind of cell in a file: its name in FEniCSx, the degree of its geometry, and the order of its nodes there.
CELLS = {
    "tetra10": ("tetrahedron", 2, [0, 1, 2, 3, 9, 8, 5, 7, 6, 4]),
    "tetra": ("tetrahedron", 1, [0, 1, 2, 3]),
    "hexahedron": ("hexahedron", 1, [0, 1, 3, 2, 4, 5, 7, 6]),
    "triangle": ("triangle", 1, [0, 1, 2]),
}


def builder(source, dimension):
    """A function that makes the mesh: a count of cells to a side, a file of cells, or polygons to cut into sectors."""
    if source.isdigit():
        make, cell = (mesh.create_unit_square, "quadrilateral") if dimension == 2 else (mesh.create_unit_cube, "hexahedron")
        return lambda: make(MPI.COMM_SELF, *[int(source)] * dimension, getattr(mesh.CellType, cell))
    file = meshio.read(source, "gmsh" if source.endswith(".msh") else "vtu")
    points, cell, degree = file.points[:, :dimension].copy(), "triangle", 1
    kind = next((name for name in CELLS if any(block.type == name for block in file.cells)), None)
    if not any(block.type == "polygon" for block in file.cells):
        cell, degree, nodes = CELLS[kind]
        cells = file.cells_dict[kind][:, nodes].astype(numpy.int64)
    else:
        loops = [loop for block in file.cells for loop in block.data]
        cells = numpy.array([[len(points) + i, loop[j - 1], loop[j]] for i, loop in enumerate(loops) for j in range(len(loop))], dtype=numpy.int64)
        points = numpy.vstack([points, [points[loop].mean(axis=0) for loop in loops]])
    return lambda: mesh.create_mesh(MPI.COMM_SELF, cells, points, ufl.Mesh(ufl.VectorElement("Lagrange", cell, degree)))


def evaluate(formula, library, coordinates):
    names = {name: getattr(library, name) for name in ("exp", "sin", "cos", "sqrt", "pi")}
    names["atan2"] = numpy.arctan2 if library is numpy else ufl.atan_2
    return eval(formula.replace("^", "**"), names | dict(zip("xyz", coordinates)))


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def laplace(body, order, formula, is_grid):
    """The space, what is held, and the two forms."""
    space, dimension = fem.FunctionSpace(body, ("Lagrange", order)), body.topology.dim
    boundary = fem.Function(space)
    boundary.interpolate(lambda points: evaluate(formula, numpy, points))
    body.topology.create_connectivity(dimension - 1, dimension)
    held = fem.locate_dofs_topological(space, dimension - 1, mesh.exterior_facet_indices(body.topology))
    measure = ufl.dx(degree=2 * order - (0 if is_grid else 2))
    trial, test = ufl.TrialFunction(space), ufl.TestFunction(space)
    return space, fem.dirichletbc(boundary, held), [ufl.dot(ufl.grad(trial), ufl.grad(test)) * measure, fem.Constant(body, 0.0) * test * measure]


def cantilever(body, order):
    """The same for Young's modulus 1 and Poisson's ratio 0.3."""
    space, dimension = fem.VectorFunctionSpace(body, ("Lagrange", order)), body.topology.dim
    wall = mesh.locate_entities_boundary(body, dimension - 1, lambda points: points[0] < 1e-9)
    clamp = fem.dirichletbc(numpy.zeros(dimension), fem.locate_dofs_topological(space, dimension - 1, wall), space)
    measure = ufl.dx(degree=2 * order - (2 if body.ufl_domain().is_piecewise_linear_simplex_domain() else 0))
    test = ufl.TestFunction(space)
    strain, mu = ufl.sym(ufl.grad(ufl.TrialFunction(space))), 1 / 2.6
    stress = 2 * mu * strain + 1.5 * mu * ufl.tr(strain) * ufl.Identity(dimension)
    return space, clamp, [ufl.inner(stress, ufl.grad(test)) * measure, -test[1] * measure]


def rigid_motions(space):
    points, dimension = space.tabulate_dof_coordinates(), space.mesh.topology.dim
    shifts = [0 * points + axis for axis in numpy.eye(3)[:dimension]]
    turns = [numpy.cross(axis, points) for axis in numpy.eye(3)[6 - 2 * dimension :]]
    columns, _ = numpy.linalg.qr(numpy.column_stack([motion[:, :dimension].ravel() for motion in shifts + turns]))
    return PETSc.NullSpace().create(vectors=[PETSc.Vec().createWithArray(column.copy(), bsize=dimension) for column in columns.T])


def main(source, dimension, order, formula, solver):
    make, is_elastic = builder(source, dimension), formula == "cantilever"
    body, meshing = timed(make)
    (space, held, forms), numbering = timed(lambda: cantilever(body, order) if is_elastic else laplace(body, order, formula, source.isdigit()))
    compiled = [fem.form(form, jit_params=COMPILING) for form in forms]

    def solve():
        problem = fem.petsc.LinearProblem(*forms, [held], petsc_options=SOLVERS[solver], jit_params=COMPILING)
        if solver == "gamg":
            problem.A.setNearNullSpace(rigid_motions(space))
        return problem.solve(), problem

    (solution, problem), solving = timed(solve)
    _, assembly = timed(lambda: fem.petsc.assemble_matrix(compiled[0]).assemble())
    stages = {"mesh": meshing + numbering, "elements": assembly, "solve": solving - assembly}
    found = {"seconds": sum(stages.values()), "stages": stages, "energy": solution.vector.dot(problem.b)}
    if not is_elastic:
        gap = ufl.grad(solution - evaluate(formula, ufl, ufl.SpatialCoordinate(body)))
        square = fem.form(ufl.dot(gap, gap) * ufl.dx(degree=2 * order + 3))
        found["error"], found["norm"] = timed(lambda: fem.assemble_scalar(square) ** 0.5)
    print(json.dumps(found))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4], sys.argv[5])
