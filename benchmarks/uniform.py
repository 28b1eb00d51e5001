"""Solves the front or the L-shape with FEniCSx on a uniform mesh, and prints seconds and relative error as JSON.

The time leaves out starting Python, compiling the forms, and taking the error.
"""
import json
import logging
import sys

import numpy
import ufl
from dolfinx import fem, mesh
from fenicsx import COMPILING, SOLVERS, timed
from mpi4py import MPI

# a(u, u) on the L-shape with a unit source.
ELL_ENERGY = 0.21407580268


def front(library, x):
    arctangent = numpy.arctan if library is numpy else ufl.atan
    return arctangent(200 * (library.sqrt((x[0] + 0.05) ** 2 + (x[1] + 0.05) ** 2) - 0.7))


def ell(n):
    """Three unit squares of n by n cells each."""
    i, j = (index.ravel() for index in numpy.mgrid[0 : 2 * n, 0 : 2 * n])
    first = (i + (2 * n + 1) * j)[(i < n) | (j >= n)]
    used, cells = numpy.unique(first[:, None] + [0, 1, 2 * n + 1, 2 * n + 2], return_inverse=True)
    points = numpy.column_stack([used % (2 * n + 1), used // (2 * n + 1)]) / n - 1
    return mesh.create_mesh(MPI.COMM_SELF, cells.reshape(-1, 4), points, ufl.Mesh(ufl.VectorElement("Lagrange", "quadrilateral", 1)))


def main(is_front, n, order):
    def prepare():
        body = mesh.create_unit_square(MPI.COMM_SELF, n, n, mesh.CellType.quadrilateral) if is_front else ell(n)
        space = fem.FunctionSpace(body, ("Lagrange", order))
        boundary = fem.Function(space)
        if is_front:
            boundary.interpolate(lambda points: front(numpy, points))
        body.topology.create_connectivity(1, 2)
        return body, space, fem.dirichletbc(boundary, fem.locate_dofs_topological(space, 1, mesh.exterior_facet_indices(body.topology)))

    (body, space, held), preparing = timed(prepare)
    exact, test = front(ufl, ufl.SpatialCoordinate(body)), ufl.TestFunction(space)
    source = -ufl.div(ufl.grad(exact)) if is_front else fem.Constant(body, 1.0)
    forms = [ufl.dot(ufl.grad(ufl.TrialFunction(space)), ufl.grad(test)) * ufl.dx(degree=2 * order), source * test * ufl.dx(degree=2 * order + 4)]
    for form in forms:
        fem.form(form, jit_params=COMPILING)

    def solve():
        problem = fem.petsc.LinearProblem(*forms, [held], petsc_options=SOLVERS["cholmod"], jit_params=COMPILING)
        return problem.solve(), problem

    (solution, problem), solving = timed(solve)

    def energy(function):
        return fem.assemble_scalar(fem.form(ufl.dot(ufl.grad(function), ufl.grad(function)) * ufl.dx(degree=2 * order + 6)))

    square = energy(solution - exact) / energy(solution) if is_front else 1 - solution.vector.dot(problem.b) / ELL_ENERGY
    print(json.dumps({"seconds": preparing + solving, "error": square**0.5, "dofs": space.dofmap.index_map.size_global}))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    main(sys.argv[1] == "front", int(sys.argv[2]), int(sys.argv[3]))
