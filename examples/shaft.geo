// The source of shaft.step:  gmsh -0 shaft.geo -o shaft.step
// A shaft along x that steps down from 30 mm to 20 mm at x = 40, with a fillet of radius 2 mm.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 40, 0, 0, 15};
Cylinder(2) = {40, 0, 0, 60, 0, 0, 10};
Cylinder(3) = {40, 0, 0, 2, 0, 0, 12};
Torus(4) = {0, 0, 0, 12, 2};
Rotate{{0, 1, 0}, {0, 0, 0}, Pi/2}{Volume{4};}
Translate{42, 0, 0}{Volume{4};}
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
BooleanUnion{Volume{1}; Delete;}{Volume{2, 5}; Delete;}
