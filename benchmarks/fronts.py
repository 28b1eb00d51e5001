"""K along a half-round surface crack in a stepped shaft with Gmsh and FEniCSx, printed as JSON.

    fronts.py MODEL ORDER SIZE_AT_THE_FRONT FACETS_TO_A_TURN

The mesh is graded to the front, and G comes from the domain integral under five hat functions. Nothing is estimated.
"""
import json
import logging
import sys

import numpy

# The crack lies in a plane x = constant. The shaft is clamped at x = 0, and has a force along y at x = 100.
CENTRE, RADIUS, YOUNG, POISSON, FORCE = (41.7, 10.02, 0), 1.5, 210e3, 0.3, -3000
ANGLES, REACH = numpy.radians([-50, -25, 0, 25, 50]), numpy.radians(25)


def hat(angle, middle):
    return numpy.maximum(0, 1 - abs(angle - middle) / REACH)


def cracked(model, size, turn):
    import gmsh
    from dolfinx import mesh
    from dolfinx.io import gmshio
    from mpi4py import MPI

    gmsh.initialize()
    for option, value in {"General.Terminal": 0, "Mesh.MeshSizeMax": 12, "Mesh.MeshSizeFromCurvature": turn, "Mesh.MeshSizeExtendFromBoundary": 0}.items():
        gmsh.option.setNumber(option, value)
    shapes, (x, y, _) = gmsh.model.occ, CENTRE
    shaft, disc = shapes.importShapes(model), [(2, shapes.addDisk(*CENTRE, RADIUS, RADIUS))]
    shapes.rotate(disc, *CENTRE, 0, 1, 0, numpy.pi / 2)
    shapes.rotate(disc, *CENTRE, 1, 0, 0, -numpy.pi / 2)
    faces = shapes.fragment(shaft, shapes.intersect(disc, shaft, removeTool=False)[0])[1][-1]
    shapes.synchronize()
    mouth = [tag for _, tag in gmsh.model.getBoundary(faces, oriented=False) if shapes.getCenterOfMass(1, tag)[1] > y - 0.3]
    for dimension, tags in (3, [tag for _, tag in gmsh.model.getEntities(3)]), (2, [tag for _, tag in faces]), (1, mouth):
        gmsh.model.addPhysicalGroup(dimension, tags, dimension)
    field = gmsh.model.mesh.field.add("MathEval")
    gmsh.model.mesh.field.setString(field, "F", f"{size} + 0.5*sqrt((x-{x})^2 + (sqrt((y-{y})^2 + z^2) - {RADIUS})^2)")
    gmsh.model.mesh.field.setAsBackgroundMesh(field)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    for option, value in {"Dimension": 2, "PhysicalGroup": 2, "OpenBoundaryPhysicalGroup": 1}.items():
        gmsh.plugin.setNumber("Crack", option, value)
    gmsh.plugin.run("Crack")
    (tags, places, _), cells = gmsh.model.mesh.getNodes(), gmsh.model.mesh.getElementsByType(11)[1]
    points = numpy.zeros((int(tags.max()) + 1, 3))
    points[tags] = places.reshape(-1, 3)
    used, cells = numpy.unique(cells, return_inverse=True)
    cells = cells.reshape(-1, 10)[:, gmshio.cell_perm_array(mesh.CellType.tetrahedron, 10)]
    return mesh.create_mesh(MPI.COMM_SELF, cells, points[used], gmshio.ufl_mesh(11, 3))


def main(model, order, size, turn):
    import ufl
    from dolfinx import fem, mesh
    from fenicsx import COMPILING, SOLVERS

    body = cracked(model, size, turn)
    held, loaded = (numpy.sort(mesh.locate_entities_boundary(body, 2, lambda p, x=x: numpy.isclose(p[0], x))) for x in (0, 100))
    ds = ufl.Measure("ds", body, subdomain_data=mesh.meshtags(body, 2, loaded, numpy.ones(len(loaded), numpy.int32)))(1)
    space, linear = (fem.VectorFunctionSpace(body, ("Lagrange", degree)) for degree in (order, 1))
    trial, test, dx = ufl.TrialFunction(space), ufl.TestFunction(space), ufl.dx(degree=2 * order - 1)

    def stress(u):
        return YOUNG / (1 + POISSON) * (ufl.sym(ufl.grad(u)) + POISSON / (1 - 2 * POISSON) * ufl.div(u) * ufl.Identity(3))

    clamp = fem.dirichletbc(numpy.zeros(3), fem.locate_dofs_topological(space, 2, held), space)
    load = FORCE / (100 * numpy.pi) * test[1] * ds
    u = fem.petsc.LinearProblem(ufl.inner(stress(trial), ufl.grad(test)) * dx, load, [clamp], petsc_options=SOLVERS["cholmod"], jit_params=COMPILING).solve()

    # Eshelby's tensor against each linear function gives the force on each vertex, and a hat adds those up.
    eshelby = ufl.grad(u).T * stress(u) - 0.5 * ufl.inner(stress(u), ufl.grad(u)) * ufl.Identity(3)
    forces = fem.assemble_vector(fem.form(ufl.inner(eshelby, ufl.grad(ufl.TestFunction(linear))) * dx, jit_params=COMPILING)).array.reshape(-1, 3)
    x, y, z = (linear.tabulate_dof_coordinates() - CENTRE).T
    angle, radius = numpy.arctan2(z, -y), numpy.hypot(y, z) + 1e-30
    outward = (forces[:, 1] * y + forces[:, 2] * z) / radius
    weight = numpy.clip(2 - numpy.hypot(x, radius - RADIUS) / (0.15 * RADIUS), 0, 1)
    on_front = numpy.sort(angle[numpy.hypot(x, radius - RADIUS) < 1e-5])
    rates = [(outward * weight) @ hat(angle, middle) / numpy.trapz(hat(on_front, middle), RADIUS * on_front) for middle in ANGLES]
    print(json.dumps({"dofs": len(u.x.array), "k": [(rate * YOUNG / (1 - POISSON**2)) ** 0.5 for rate in rates]}))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    main(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]))
