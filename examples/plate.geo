// The source of plate.msh:  gmsh -2 -order 2 plate.geo -o plate.msh
// A plate of 0.6 m by 1 m, with a round cooling channel.
h = 0.1;
Point(1) = {0, 0, 0, h};  Point(2) = {0.6, 0, 0, h};  Point(3) = {0.6, 1, 0, h};  Point(4) = {0, 1, 0, h};
Point(5) = {0.3, 0.55, 0, h};
Point(6) = {0.42, 0.55, 0, h / 2};  Point(7) = {0.3, 0.67, 0, h / 2};
Point(8) = {0.18, 0.55, 0, h / 2};  Point(9) = {0.3, 0.43, 0, h / 2};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 1};
Circle(5) = {6, 5, 7};  Circle(6) = {7, 5, 8};  Circle(7) = {8, 5, 9};  Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4};  Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Physical Curve("base") = {1};
Physical Curve("sides") = {2, 3, 4};
Physical Curve("channel") = {5:8};
Physical Surface("steel") = {1};
