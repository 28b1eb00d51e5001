// The source of the strip-*.msh samples, which Gmsh 4.8 wrote: a rectangle of 2 by 1 in two halves.
Point(1) = {0, 0, 0, 2};  Point(2) = {1, 0, 0, 2};  Point(3) = {2, 0, 0, 2};
Point(4) = {2, 1, 0, 2};  Point(5) = {1, 1, 0, 2};  Point(6) = {0, 1, 0, 2};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 5};  Line(5) = {5, 6};  Line(6) = {6, 1};  Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};  Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7};  Plane Surface(2) = {2};
Physical Point("pin", 9) = {1};
Physical Curve("inlet", 5) = {6};
Physical Surface("left", 1) = {1};
Physical Surface(2) = {2};
