"""Makes voxel images, and finds one's conductivity with FEniCSx on the voxel grid. Prints the seconds and the diagonal as JSON.

FEniCSx has no periodic conditions of its own, so its three solves prescribe u = x, y and z on all sides. They share one
matrix and one preconditioner. What is timed is as in fenicsx.py.
"""
import json
import logging
import sys

import numpy


def spheres(size, radius, fraction=0.3):
    """A periodic cube of overlapping spheres (1) in a matrix (0), which are the same at any size if the radius scales with it."""
    image, random = numpy.zeros((size,) * 3, dtype=numpy.uint8), numpy.random.default_rng(1)
    count = round(-numpy.log(1 - fraction) / (4 / 3 * numpy.pi * (radius / size) ** 3))
    for centre in size * random.random((count, 3)):
        z, y, x = numpy.ix_(*(numpy.arange(int(at - radius) - 1, int(at + radius) + 2) for at in centre))
        image[z % size, y % size, x % size] |= (z + 0.5 - centre[0]) ** 2 + (y + 0.5 - centre[1]) ** 2 + (x + 0.5 - centre[2]) ** 2 < radius**2
    return image


def main(path, size, solver, conductivities):
    import ufl
    from dolfinx import fem, mesh
    from petsc4py import PETSc

    from fenicsx import COMPILING, SOLVERS, builder, timed

    image = numpy.fromfile(path, dtype=numpy.uint8).reshape((size,) * 3)[:, ::-1]
    body, meshing = timed(builder(str(size), 3))

    def prepare():
        space, own = fem.FunctionSpace(body, ("Lagrange", 1)), fem.Function(fem.FunctionSpace(body, ("DG", 0)))
        x, y, z = (size * body.geometry.x[body.geometry.dofmap.array[::8]] + 0.5).astype(int).T
        own.x.array[:] = numpy.array([conductivities.get(value, 1.0) for value in range(256)])[image[z, y, x]]
        body.topology.create_connectivity(2, 3)
        return space, own, fem.locate_dofs_topological(space, 2, mesh.exterior_facet_indices(body.topology)), space.tabulate_dof_coordinates()

    (space, conductivity, held, places), numbering = timed(prepare)
    form = fem.form(conductivity * ufl.dot(ufl.grad(ufl.TrialFunction(space)), ufl.grad(ufl.TestFunction(space))) * ufl.dx(degree=2), jit_params=COMPILING)

    def solve():
        whole, linear = fem.petsc.assemble_matrix(form), PETSc.KSP().create()
        whole.assemble()
        reduced = whole.copy()
        reduced.zeroRowsColumns(held)
        for name, value in (SOLVERS[solver] | {"ksp_rtol": 1e-6}).items():
            PETSc.Options()[name] = value
        linear.setOperators(reduced)
        linear.setFromOptions()
        for axis in range(3):
            uniform, change = PETSc.Vec().createWithArray(places[:, axis].copy()), whole.createVecRight()
            residual = whole * uniform
            residual.array[held] = 0
            linear.solve(residual, change)
            yield (uniform - change).dot(whole * (uniform - change))

    diagonal, solving = timed(lambda: list(solve()))
    print(json.dumps({"seconds": meshing + numbering + solving, "diagonal": diagonal}))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3], {int(value): float(k) for value, k in (pair.split("=") for pair in sys.argv[4:])})
