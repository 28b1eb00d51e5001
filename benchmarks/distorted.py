"""Writes meshes of the unit square or cube in which no two cells are alike."""
import meshio
import numpy


def cells_of(numbers, corners, step):
    """The point numbers of a cell in each block of a lattice, from the offsets of its nodes."""
    count = (numbers.shape[0] - 1) // step
    return numpy.column_stack([numbers[tuple(slice(at, at + step * count, step) for at in corner)].ravel() for corner in corners])


def hexahedra(folder, count):
    """Cubes whose inner points are moved by up to 0.15 of a cell, so that all faces are warped."""
    lattice = numpy.indices((count + 1,) * 3).reshape(3, -1).T
    points = (lattice + (lattice % count != 0) * numpy.random.default_rng(1).uniform(-0.15, 0.15, lattice.shape)) / count
    corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    name = f"hexahedra-{count}.vtu"
    if not (folder / name).exists():
        meshio.write(folder / name, meshio.Mesh(points, [("hexahedron", cells_of(numpy.arange(len(points)).reshape((count + 1,) * 3), corners, 1))]))
    return name


def triangles(folder, count):
    """A wavy grid of triangles twice: with straight edges, and with all edges curved."""
    x, y = numpy.indices((2 * count + 1,) * 2).reshape(2, -1) / (2 * count)
    points = numpy.column_stack([x + 0.06 * numpy.sin(numpy.pi * x) * numpy.sin(x + 7 * y), y + 0.06 * numpy.sin(5 * x + 2 * y), 0 * x])
    halves = [(0, 0), (2, 0), (2, 2), (1, 0), (2, 1), (1, 1)], [(0, 0), (2, 2), (0, 2), (1, 1), (1, 2), (0, 1)]
    cells = numpy.vstack([cells_of(numpy.arange(len(points)).reshape(2 * count + 1, -1), half, 2) for half in halves])
    names = f"straight-{count}.vtu", f"curved-{count}.vtu"
    for name, block in zip(names, [("triangle", cells[:, :3]), ("triangle6", cells)]):
        meshio.write(folder / name, meshio.Mesh(points, [block]))
    return names
