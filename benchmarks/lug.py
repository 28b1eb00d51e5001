"""A pin in a lug with Gmsh and CalculiX. It prints the highest von Mises stress at a node as JSON.

    lug.py SIZE_AT_THE_BORE

A quarter of the joint is meshed with quadratic tetrahedra, graded to the bore. Nothing is estimated.
"""
import json
import math
import subprocess
import sys
from pathlib import Path

# The lug is 10 thick, and held at x = -60. The pin is as long, and is pushed along x by 10,000 in all.
YOUNG, POISSON, BODY_FORCE = 210e3, 0.3, 10 / math.pi
FACES = {1: (0, 1, 2), 2: (0, 3, 1), 3: (1, 3, 2), 4: (2, 3, 0)}


def deck(size):
    import gmsh

    gmsh.initialize()
    for option, value in {"General.Terminal": 0, "Mesh.MeshSizeMax": 8, "Mesh.MeshSizeExtendFromBoundary": 0}.items():
        gmsh.option.setNumber(option, value)
    shapes = gmsh.model.occ
    whole = shapes.fuse([(3, shapes.addBox(-60, 0, 0, 60, 20, 5))], [(3, shapes.addCylinder(0, 0, 0, 0, 0, 5, 20, angle=math.pi / 2))])[0]
    lug = shapes.cut(whole, [(3, shapes.addCylinder(0, 0, 0, 0, 0, 5, 10))])[0][0][1]
    pin = shapes.addCylinder(0, 0, 0, 0, 0, 5, 10, angle=math.pi)
    shapes.synchronize()
    field = gmsh.model.mesh.field.add("MathEval")
    gmsh.model.mesh.field.setString(field, "F", f"{size} + 0.4*abs(sqrt(x^2 + y^2) - 10)")
    gmsh.model.mesh.field.setAsBackgroundMesh(field)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    tags, places, _ = gmsh.model.mesh.getNodes()
    points = dict(zip(tags.tolist(), places.reshape(-1, 3).tolist()))
    parts = {}
    for name, volume in ("LUG", lug), ("PIN", pin):
        numbers, nodes = gmsh.model.mesh.getElementsByType(11, volume)
        parts[name] = dict(zip(numbers.tolist(), nodes.reshape(-1, 10)[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]].tolist()))

    def sides(part, holds):
        return [(cell, face) for cell, nodes in parts[part].items() for face, corners in FACES.items() if all(holds(*points[nodes[i]]) for i in corners)]

    lines = ["*NODE, NSET=NALL", *(f"{node}, {x:.12f}, {y:.12f}, {z:.12f}" for node, (x, y, z) in points.items())]
    for name, cells in parts.items():
        lines += [f"*ELEMENT, TYPE=C3D10, ELSET={name}", *(", ".join(map(str, [cell, *nodes])) for cell, nodes in cells.items())]
        lines += [f"*SURFACE, NAME=S{name}", *(f"{cell}, S{face}" for cell, face in sides(name, lambda x, y, _: abs(math.hypot(x, y) - 10) < 1e-6))]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", f"{YOUNG}, {POISSON}", "*DENSITY", "1", *(f"*SOLID SECTION, ELSET={name}, MATERIAL=STEEL" for name in parts)]
    lines += ["*SURFACE INTERACTION, NAME=HARD", "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", "1e6"]
    lines += ["*CONTACT PAIR, INTERACTION=HARD, TYPE=SURFACE TO SURFACE", "SLUG, SPIN", "*BOUNDARY"]
    for node, (x, y, z) in points.items():
        lines += [f"{node}, {dof}" for dof, holds in ((1, x < -60 + 1e-6), (2, abs(y) < 1e-6), (3, abs(z) < 1e-6)) if holds]
    return [*lines, "*STEP", "*STATIC", "*DLOAD", f"PIN, GRAV, {BODY_FORCE}, 1, 0, 0", "*EL FILE", "S", "*END STEP", ""], points, {node for nodes in parts["LUG"].values() for node in nodes}


def main(size):
    lines, points, in_lug = deck(size)
    Path("lug.inp").write_text("\n".join(lines))
    subprocess.run(["ccx", "lug"], check=True, stdout=subprocess.DEVNULL)
    highest = 0, None
    for line in Path("lug.frd").read_text().split("-4  STRESS")[-1].split("\n -3")[0].splitlines():
        if line.startswith(" -1") and int(line[3:13]) in in_lug:
            xx, yy, zz, *shears = (float(line[13 + 12 * i : 25 + 12 * i]) for i in range(6))
            mises = math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * sum(shear**2 for shear in shears))
            highest = max(highest, (mises, points[int(line[3:13])]))
    print(json.dumps({"dofs": 3 * len(points), "highest": highest[0], "at": highest[1]}))


if __name__ == "__main__":
    main(float(sys.argv[1]))
