module Sbfem.Tests.AbaqusTests

open System
open Expecto
open Sbfem.Core

/// Lines are parted by semicolons here.
let private tryDeck (text: string) = loadText "deck.inp" (text.Replace(";", "\n"))
let private deck text = get (tryDeck text)

/// A row of three unit squares; nodes 1 to 4 lie below and 5 to 8 above.
let private nodes = "*Node;1,0,0;2,1,0;3,2,0;4,3,0;5,0,1;6,1,1;7,2,1;8,3,1;"
let private row = nodes + "*Element,type=CPS4,elset=all;1,1,2,6,5;2,2,3,7,6;3,3,4,8,7;"
let private cubeNodes = "*Node;1,0,0,0;2,1,0,0;3,1,1,0;4,0,1,0;5,0,0,1;6,1,0,1;7,1,1,1;8,0,1,1;"
let private brick = cubeNodes + "*Element,type=C3D8,elset=block;1,1,2,3,4,5,6,7,8;"

let private twoParts assembly =
    deck (
        $"*Part,name=A;{row}*Elset,elset=Set-1;1;*Nset,nset=Set-1;1,5;*End Part;*Part,name=B;{row}*Elset,elset=Set-1;2,3;*End Part;"
        + $"*Assembly,name=Both;*Instance,name=A-1,part=A;*End Instance;*Instance,name=B-1,part=B;0,2,0;*End Instance;{assembly}*End Assembly"
    )

let private pointsOf name mesh = get (Mesh.pointsOfGroup name mesh)
let private isAt (expected: Point) (actual: Point) = below 1e-12 (actual - expected).Length $"{actual} is {expected}"

[<Tests>]
let tests =
    testList
        "abaqus"
        [ test "the assembly's name wins over a part's, which keeps its full name" {
              let mesh = twoParts "*Elset,elset=SET-1,instance=B-1;3;*Nset,nset=Set-1;B-1.1,Both.B-1.2,\"B-1\".3;"

              Expect.equal
                  [ for name in [ "Set-1"; "A-1.Set-1"; "B-1.Set-1"; "B-1" ] -> cellCountOf name mesh ]
                  [ 1; 1; 2; 3 ]
                  "cells"

              Expect.equal (extentOf "Set-1" mesh, extentOf "A-1.Set-1" mesh) (2.0, 1.0) "facets"
          }
          test "a name of several expected is warned of only when it is used" {
              let problem = dirichlet 1 (number 1.0) (twoParts "") |> conducting Selection.all 1.0
              Expect.isEmpty (solve (conducting (side "A-1.Set-1") 2.0 problem)).Diagnostics "the full name"

              warnsAs
                  (Code.AmbiguousName, [ "A-1.Set-1"; "B-1.Set-1" ])
                  (solve (conducting (side "set-1") 2.0 problem)).Diagnostics
          }
          test "a part's cells that the assembly's name hides are warned of when it is used" {
              let problem = dirichlet 1 (number 1.0) (twoParts "*Elset,elset=Set-1,instance=B-1;3;")
              Expect.isEmpty (solve problem).Diagnostics "not used"
              warnsAs (Code.AmbiguousName, [ "-1.Set-1" ]) (solve (conducting (side "Set-1") 2.0 problem)).Diagnostics
          }
          test "where instances are merged, a facet is in the groups of both" {
              let text =
                  $"*Part,name=A;{row}*Surface,name=top;all,S3;*Surface,name=base;all,S1;*Nset,nset=whole,generate;1,8;*End Part;"
                  + "*Assembly,name=Both;*Instance,name=low,part=A;*End Instance;*Instance,name=high,part=A;0,1,0;*End Instance;*End Assembly"

              let bytes = Text.Encoding.ASCII.GetBytes(text.Replace(";", "\n"))
              let merged = withFile "deck.inp" bytes (Mesh.loadWith Settings.Default (Some true) >> get)

              for mesh in [ merged; get (Mesh.merge (deck text)) ] do
                  Expect.equal
                      (Mesh.pieceCount mesh, extentOf "low.top" mesh, extentOf "high.base" mesh)
                      (1, 3.0, 3.0)
                      "joint"

              Expect.equal (extentOf "low.whole" merged, extentOf "high.whole" merged) (5.0, 5.0) "the outer sides"
          }
          test "a deck whose tie is not applied is refused" {
              refusedAs
                  (Code.UnsupportedFile, [ "*Tie"; "cells_only" ])
                  (Solver.solve (dirichlet 1 (number 1.0) (deck (row + "*Tie,name=t;a,b;"))))
          }
          test "the sections' thickness is the problem's, also once saved, and thicknesses that differ are refused" {
              let sections second =
                  deck (
                      row
                      + $"*Elset,elset=a;1;*Elset,elset=b;2,3;*Solid Section,elset=a;6.,;*Solid Section,elset=b;{second};"
                  )

              near 1e-12 (conductance [] (sections "6")) 2.0 "the flux"

              inFolder (fun folder ->
                  get (Mesh.save (IO.Path.Combine(folder, "m.vtu")) (sections "6"))
                  near 1e-12 (conductance [] (get (Mesh.load (IO.Path.Combine(folder, "m.vtu"))))) 2.0 "saved")

              for other in [ "10."; "," ] do
                  let problem = dirichlet 1 (number 1.0) (sections other)
                  refusedAs (Code.UnsupportedFile, [ "thickness" ]) (Solver.solve problem)
                  Expect.isOk (Solver.solve (Problem.withThickness (Some 1.0) problem)) "with one thickness"
          }
          test "axisymmetric elements make an axisymmetric problem" {
              let tube = deck (nodes + "*Element,type=DCAX4;2,2,3,7,6;3,3,4,8,7;")
              near 2e-3 (conductance [] tube) (Math.Tau / log 3.0) "through the wall"
          }
          test "a load on all nodes of a plate that is one cell thick is refused, since its rim may be meant" {
              let plate = dirichlet 1 (number 1.0) (deck (brick + "*Nset,nset=faces,generate;1,8"))
              let heated facets = Solver.solve (Problem.withBoundary facets (BoundaryCondition.Flux(number 1.0)) plate)
              refusedAs (Code.InvalidValue, [ "rim" ]) (heated (side "faces"))
              Expect.isOk (heated (side "zmax")) "one face"
          }
          test "members may be written as meshio does" {
              Expect.equal (cellCountOf "a" (deck (row + "*Elset,elset=a;1.0,3.0;"))) 2 "cells"
          }
          test "keywords and parameters may be shortened, and go on in the next line" {
              let mesh =
                  deck (
                      row
                      + "*ELS,EL=a,GEN;1,3,2;*E l set,elset=b,;gener;2,3;*ELSETS,elset=c,;a,2;*Elset,elset=\"d, e\";1;"
                  )

              Expect.equal [ for name in [ "a"; "b"; "c"; "d, e" ] -> cellCountOf name mesh ] [ 2; 2; 3; 1 ] "cells"
              Expect.isEmpty mesh.Diagnostics "all was understood"
          }
          test "picked sets and materials are groups, and helper sets are not listed" {
              let mesh =
                  deck (
                      row
                      + "*Elset,elset=_PickedSet2,internal;1,2;*Elset,elset=_S1;3;*Solid Section,elset=_PickedSet2,material=Oak;"
                  )

              Expect.equal (Selection.cellGroups mesh) [ "all"; "_PickedSet2"; "Oak" ] "listed"
              Expect.equal (cellCountOf "oak" mesh, cellCountOf "_S1" mesh) (2, 1) "cells"
          }
          test "nodes follow their coordinate systems" {
              for given, expected in
                  [ "*System;1,2,3;*Node,nset=p;9,1,1,1", Point(2.0, 3.0, 4.0)
                    "*System;1,0,0,1,5,7;*Node,nset=p;9,2,3,4", Point(-2.0, 2.0, 4.0)
                    "*System;0,0,0,0,1,0;0,3,2;*Node,nset=p;9,2,3,4", Point(4.0, 2.0, 3.0)
                    "*System;1,2,3;*System;*Node,nset=p;9,1,1,1", Point(1.0, 1.0, 1.0)
                    "*System;1,0,0;*Node,nset=p,system=C;9,2,90,5", Point(1.0, 2.0, 5.0)
                    "*Node,nset=p,system=S;9,2,90,30", Point(0.0, sqrt 3.0, 1.0) ] do
                  isAt expected (Array.exactlyOne (pointsOf "p" (deck (brick + given))))
          }
          test "generated nodes fill a quarter of a ring, in intervals that double" {
              let mesh =
                  deck (
                      "*Node;1,1,0;7,0,1;31,8,0;37,0,8;*Ngen,line=C,nset=in;1,7,1,,0,0,0;*Ngen,line=C,nset=out;31,37;"
                      + "*Nfill,bias=0.5,nset=filled;in,out,3,10;*Element,type=CPE4;1,1,11,12,2;*Elgen;1,6,1,1,3,10,10;*Nset,nset=ray,generate;1,31,10"
                  )

              near 1e-12 (Mesh.measure mesh) (6.0 * sin (Math.PI / 12.0) * (64.0 - 1.0) / 2.0) "area"
              Array.iter2 (fun x -> isAt (Point(x, 0.0))) [| 1.0; 2.0; 4.0; 8.0 |] (pointsOf "ray" mesh)
          }
          test "copied nodes are shifted, turned and mirrored" {
              let copies how =
                  pointsOf
                      "new"
                      (deck (brick + "*Nset,nset=old;7;*Ncopy,old set=old,new set=new,change number=10," + how))

              Array.iter2
                  isAt
                  [| Point(-1.0, 2.0, 1.0); Point(-2.0, -1.0, 1.0) |]
                  (copies "shift,multiple=2;1,0,0;0,0,0,0,0,1,90")

              Array.iter2 isAt [| Point(1.0, 1.0, 5.0) |] (copies "reflect=mirror;0,0,3,1,0,3;0,1,3")
              Array.iter2 isAt [| Point(1.0, -1.0, -1.0) |] (copies "reflect=line;0,0,0,1,0,0")
          }
          test "every form of surface has its length" {
              let mesh =
                  deck (
                      row
                      + "*Surface,name=free;1,;*Surface,name=whole;,;*Surface,name=inside;all,interior;*Surface,name=top;all,S3;"
                      + "*Surface,name=either,combine=union;free,top;*Surface,name=both,combine=inter;free,top;"
                      + "*Surface,name=rest,combine=difference;whole,top;*Surface,name=end,crop;top;2.5,0,0,4,2,0;"
                      + "*Surface,name=byNodes,type=node;1,1.;2;3"
                  )

              for name, length in
                  [ "free", 3.0
                    "whole", 8.0
                    "inside", 2.0
                    "top", 3.0
                    "either", 5.0
                    "both", 1.0
                    "rest", 5.0
                    "end", 1.0
                    "byNodes", 2.0 ] do
                  near 1e-12 (extentOf name mesh) length name
          }
          test "a shell's edges are E1 and on in Abaqus, and S3 and on in CalculiX" {
              let mesh = deck (row.Replace("CPS4", "S4R") + "*Surface,name=a;1,E4;*Surface,name=b;1,S6")

              for name in [ "a"; "b" ] do
                  Expect.equal (Mesh.selectFacets (side name) mesh) (Mesh.selectFacets (side "xmin") mesh) name
          }
          test "lines of three nodes name facets, wherever their middle node stands" {
              let mesh =
                  deck (row + "*Node;9,0,0.5;*Element,type=T2D3,elset=a;11,1,9,5;*Element,type=B32,elset=b;12,1,5,9")

              Expect.equal (extentOf "a" mesh, extentOf "b" mesh, mesh.Diagnostics) (1.0, 1.0, []) "lengths"
          }
          test "a user element takes the shape of its nodes" {
              let user nodes = $"*User element,type=U1,nodes={nodes},coordinates=3;1,2,3;*Element,type=U1;"
              near 1e-12 (Mesh.measure (deck (cubeNodes + user 8 + "1,1,2,3,4,5,6,7,8"))) 1.0 "a brick"
              near 1e-12 (Mesh.measure (deck (cubeNodes + user 4 + "1,1,2,4,5"))) (1.0 / 6.0) "a tetrahedron"
              near 1e-12 (Mesh.measure (deck (nodes + user 8 + "1,1,2,3,4,8,7,6,5"))) 3.0 "a polygon"

              near
                  1e-12
                  (Mesh.measure (deck (nodes + "9,1,.5;10,2,.5;11,0,.5;" + user 8 + "1,1,3,7,5,2,10,6,11")))
                  2.0
                  "a quadratic cell"

              refused Code.UnsupportedFile (tryDeck (cubeNodes + user 7 + "1,1,2,3,4,5,6,7"))
          }
          test "a node set that fills cells holds them, and is loaded on the boundary alone" {
              let mesh = deck (row + "*Nset,nset=heater;1,2,5,6")

              for same in [ mesh; get (Mesh.refine mesh) ] do
                  let solution =
                      solve (
                          diffusion 3 same |> holding (side "heater") (number 1.0) |> holding (side "xmax") (number 0.0)
                      )

                  near 1e-10 (through solution (side "heater")).Head 0.5 "the flux through two cells"
                  near 1e-12 (extentOf "heater" same) 3.0 "what a load acts on"
          }
          test "a node set does not widen a surface of its name" {
              near
                  1e-12
                  (extentOf "lid" (deck (brick + "*Nset,nset=LID,generate;1,8;*Surface,name=lid;1,S2")))
                  1.0
                  "area"
          }
          test "middle nodes tell which facets a node set means" {
              let triangle = "*Node;1,0,0;2,1,0;3,0,1;4,.5,0;5,.5,.5;6,0,.5;*Element,type=CPS6;1,1,2,3,4,5,6;"
              near 1e-12 (extentOf "legs" (deck (triangle + "*Nset,nset=legs;1,2,3,4,6"))) 2.0 "length"
          }
          test "nothing that changes the body or a group is passed over in silence" {
              for more, expected in
                  [ "*Node;9,3,0,1;10,3,1,1;*Element,type=S4,elset=fin;2,6,9,10,7", (Code.NotRead, [ "element 2" ])
                    "*Element,type=B31;2,1,7", (Code.NotRead, [])
                    "*Element,type=S4,elset=skin;2,5,6,7,8;*Shell Section,elset=skin,material=m;0.1",
                    (Code.BodyIncomplete, [ "S4" ])
                    "*Element,type=SPRINGA;2,1,7", (Code.BodyIncomplete, [])
                    "*Tie,name=glue;a,b", (Code.BodyIncomplete, [ "*Tie"; "line 12" ])
                    "*Step;*Model change,remove;block;*End step", (Code.BodyIncomplete, [ "*Model change" ])
                    "*Elemnt,type=C3D4;2,1,2,3,5", (Code.NotRead, [ "*Elemnt" ])
                    "*Elset,elset=a,genrate;1,1", (Code.NotRead, [])
                    "*Nset,nset=a;1,99", (Code.DoubtfulFile, [])
                    "*Node;7,1,1,2", (Code.DoubtfulFile, [ "node 7" ])
                    "*Surface,name=s,type=cutting surface;0,0,0,1,0,0", (Code.NotRead, []) ] do
                  warnsAs expected (deck (brick + more)).Diagnostics

              warnsAs
                  (Code.DoubtfulFile, [ "lists 9 nodes" ])
                  (deck (cubeNodes + "*Element,type=C3D8;1,1,2,3,4,5,6,7,8,1")).Diagnostics

              Expect.isEmpty
                  (deck (brick + "*Material,name=m;*Elastic;1,0;*Step;*Static;*Anything;*End Step")).Diagnostics
                  "the rest"
          }
          test "refusals speak of the deck" {
              refusedAs (Code.NoCells, [ "\"B31\""; "C3D8" ]) (tryDeck (nodes + "*Element,type=B31;1,1,2"))

              refusedAs
                  (Code.DamagedFile, [ "line 12"; "4 nodes" ])
                  (tryDeck (nodes + "*Element,type=CPS4;1,1,2,6;2,2,3,7,6"))

              refusedAs (Code.UnsupportedFile, [ "*NMAP" ]) (tryDeck (row + "*Nmap,nset=a,type=rectangular"))
              refused Code.OverLimit (tryDeck (row + "*Nset,nset=a;1;*Nfill;a,a,2000000000,1"))
          } ]
