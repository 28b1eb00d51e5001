module Sbfem.Tests.LoadTests

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Tests.Texts

/// 10 long, 1 high and 2 wide, with no Poisson effect, and clamped at x = 0. E I = 1000 × 2 / 12.
let private beam =
    "[[shape]]; box = { min = [0, -0.5, -1], max = [10, 0.5, 1] }; [[material]]; young = 1000; poisson = 0; density = 3; [[boundary]]; on = 'xmin'; displacement = [0, 0, 0]"

let private strip =
    "thickness = 2; [[shape]]; box = { min = [0, -0.5], max = [10, 0.5] }; [[material]]; young = 1000; poisson = 0; density = 3; [[boundary]]; on = 'xmin'; displacement = [0, 0]"

let private bending = 1000.0 * 2.0 / 12.0
let private vector (values: float list) = Point.Of(Array.ofList values)

let private listed (values: float seq) =
    String.Join(", ", values |> Seq.map (fun own -> FormattableString.Invariant $"{own:R}"))

let private loads =
    [ test "gravity stretches a hanging bar by ρ g L² / 2E, in the plane and in space" {
          for text in
              [ $"physics = 'plane-stress'; gravity = [4, 0]; {strip}"
                $"physics = 'elasticity'; gravity = [4, 0, 0]; {beam}" ] do
              let solution = solved text
              close 1e-7 (movedAt solution (Point(10.0, 0.0))).X (3.0 * 4.0 * 100.0 / 2000.0) "the end"
              close 1e-6 solution.Boundaries[0].Total.Head (-3.0 * 4.0 * 20.0) "the weight"
      }

      test "a spinning cylinder has the stress (3 - 2ν) / (1 - ν) ρ ω² R² / 8 on its axis" {
          let solution =
              solved
                  $"""physics = 'elasticity'; axisymmetric = true; rotation = {{ speed = 5 }}; {grid "0, 0" "2, 1" "2, 1"}; {steel}; density = 3; [[boundary]]; on = ['ymin', 'ymax']; uy = 0"""

          near 1e-3 (stressAt solution (Point(0.0, 0.5))).Xx (2.4 / 0.7 * 3.0 * 25.0 * 4.0 / 8.0) "radial"
      }

      test "a moment, a force on a lever and a pressure on one face add up" {
          let solution =
              solved
                  $"physics = 'elasticity'; {beam}; [[boundary]]; on = 'xmax'; moment = [0, 0, 2]; [[boundary]]; on = 'xmax'; force = [6, 0, 0]; at = [12, -0.5, 0]; [[boundary]]; on = 'xmax'; pressure = 1"

          close 1e-6 (stressAt solution (Point(5.0, -0.5))).Xx (3.0 - 1.0 + (2.0 + 3.0) * 0.5 * 6.0) "M y / I"
          closeAll 1e-6 solution.Moments[0].Values [ 0.0; 0.0; -5.0 ] "the clamp"
          closeAll 1e-6 solution.Boundaries[3].Total [ -2.0; 0.0; 0.0 ] "the pressure alone"
      }

      test "a pin presses on its bore with 2 F / (π R) at the most" {
          let solution =
              solved
                  "physics = 'plane-stress'; [[shape]]; box = { min = [-6, -3], max = [3, 3] }; [[shape]]; name = 'bore'; circle = { centre = [0, 0], radius = 1 }; hole = true; [[material]]; young = 1; poisson = 0.3; [[boundary]]; on = 'xmin'; displacement = [0, 0]; [[boundary]]; on = 'bore'; bearing = [10, 0]"

          closeAll 1e-4 solution.Boundaries[1].Total [ 10.0; 0.0 ] "the total"
          near 5e-3 (stressAt solution (Point(1.0, 0.0))).Xx (-20.0 / Math.PI) "ahead"
          close 0.05 (stressAt solution (Point(-1.0, 0.0))).Xx 0.0 "behind"
      }

      test "totals of heat are spread over a face and over a material" {
          let solution =
              solved
                  $"""thickness = 2; {grid "0, 0" "3, 1" "3, 1"}; [[material]]; power = 12; [[boundary]]; on = 'xmax'; power = 4; [[boundary]]; on = 'xmin'; value = 0"""

          // -u'' = 2 and u'(3) = 2.
          close 1e-7 solution.Means[0].Values.Head (8.0 * 3.0 - 9.0) "the mean"
          close 1e-7 solution.Boundaries[1].Total.Head -16.0 "the balance"
      }

      test "a beam rests on edges, and takes a load along a line that the mesh did not have" {
          let text =
              "physics = 'elasticity'; [[shape]]; box = { min = [0, 0, 0], max = [20, 1, 2] }; [[material]]; young = 1000; poisson = 0.3; "
              + "[[point]]; on = 'xmin-ymin'; displacement = [0, 0, 0]; [[point]]; where = 'x == 20 and y == 0'; uy = 0; "
              + "[[point]]; where = 'x == 7 and y == 1'; force = [0, -10, 0]; [[section]]; through = [12, 0.5, 1]; normal = [1, 0, 0]; [output]; probes = [[12, 0, 1]]"

          let solution = solved text
          closeAll 1e-6 [ solution.Points[0].[1]; solution.Points[1].[1] ] [ 6.5; 3.5 ] "the lever rule"
          near 0.01 (stressAt solution (Point(12.0, 0.0, 1.0))).Xx (3.5 * 8.0 * 3.0) "M / W"
          close 1e-6 solution.Sections[0].Moment.Value.Values[2] 28.0 "the section"
          // The spreading of the load itself takes about 1% off M / W.
          near 0.02 solution.Extremes.Max.Value.Value (6.5 * 7.0 * 3.0) "under the load, on the far face"
          warns Code.PointSupport solution.Diagnostics
          refused Code.InvalidPlace (attempt (text.Replace("x == 7 and y == 1", "y == 1")))
      }

      forAll
          "forces and moments balance over random loads, cases and frames"
          8
          (Arb.fromGen (Gen.zip (Gen.choose (0, 1)) (Gen.listOfLength 19 (Gen.choose (-9, 9)))))
          (fun (isRefined, draws) ->
              let pick (i: int) = vector [ for own in draws[3 * i .. 3 * i + 2] -> float own ]
              let angle, axis, shift = 0.3 * float draws[18], (pick 0 + Point(0.1, 0.2, 0.3)).Unit, pick 1

              let turned (p: Point) =
                  cos angle * p + sin angle * axis.Cross p + ((1.0 - cos angle) * axis.Dot p) * axis

              let box = get (Mesh.grid [ 0.0; 0.0; 0.0 ] [ 3.0; 1.0; 1.0 ] [ 3; 1; 1 ])

              let mesh =
                  Meshes.Topology.build
                      Work.Serial
                      { Meshes.Soup.ofMesh box with Points = box.Points |> Array.map (turned >> (+) shift) }
                      None

              let face (a: int) (level: float) =
                  Selection.where (fun p -> abs ((p - shift).Dot(turned (Point.Axis a)) - level) < 1e-6)

              let fields (p: Point) = [ for own in p.ToArray 3 -> number own ]

              let problem =
                  { elastic 2 100.0 0.3 mesh with Uncertainty = (if isRefined = 1 then Some 0.3 else None) }
                  |> Properties.density Selection.all (number 2.0)
                  |> moving (face 0 0.0) (fields Point.Zero)
                  |> Problem.withBoundary (face 1 1.0) (BoundaryCondition.Pressure(number 1.5))
                  |> Problem.withCase "dead" (Problem.withGravity (Some(pick 2)))
                  |> Problem.withCase
                      "lever"
                      (Problem.withBoundary
                          (face 0 3.0)
                          (BoundaryCondition.Resultant(fields (pick 3), fields (pick 4)))
                       >> Boundaries.at (pick 5)
                       >> Boundaries.rigid RigidFace.Free)
                  |> Problem.withCombination "both" [ "dead", 1.35; "lever", -0.5 ]

              for case, (dead, lever) in List.zip (get (LoadCases.solve problem)) [ 1.0, 0.0; 0.0, 1.0; 1.35, -0.5 ] do
                  let applied =
                      [ shift + turned (Point(1.5, 1.0, 0.5)), -4.5 * turned (Point.Axis 1)
                        shift + turned (Point(1.5, 0.5, 0.5)), 6.0 * dead * pick 2
                        pick 5, lever * pick 3 ]

                  let moment = lever * pick 4 + (applied |> List.sumBy (fun (at, force) -> at.Cross force))

                  below
                      1e-5
                      (vector case.Solution.Boundaries[0].Total + List.sumBy snd applied).Length
                      $"the force in {case.Name}"

                  below 1e-4 (vector case.Solution.Moments[0].Values + moment).Length $"the moment in {case.Name}") ]

let private rigid =
    [ test "a moment turns a rigid end by M L / E I, on tetrahedra, on S-elements and in the plane" {
          for text in
              [ $"physics = 'elasticity'; {beam}; [[boundary]]; on = 'xmax'; rigid = true; moment = [0, 0, 2]; at = [12, 0, 0]"
                $"physics = 'elasticity'; order = 2; {beam}; [[boundary]]; on = 'xmax'; rigid = true; moment = [0, 0, 2]; at = [12, 0, 0]"
                $"physics = 'plane-stress'; {strip}; [[boundary]]; on = 'xmax'; rigid = true; moment = 2; at = [12, 0]" ] do
              let motion = (solved text).Motions[1].Value
              near 1e-6 (List.last motion.Rotation.Values) (20.0 / bending) "the rotation"
              near 1e-6 motion.Displacement.Values[1] ((100.0 + 2.0 * 20.0) / bending) "the end of the lever"
      }

      test "a rigid end that is turned, and free to move, needs the moment E I θ / L" {
          for text in
              [ $"physics = 'elasticity'; {beam}; [[boundary]]; on = 'xmax'; rigid = true; rz = 0.01"
                $"physics = 'plane-stress'; {strip}; [[boundary]]; on = 'xmax'; rigid = true; rotation = 0.01" ] do
              let solution = solved text
              near 1e-6 (List.last solution.Moments[1].Values) (0.001 * bending) "the end"
              near 1e-6 (List.last solution.Moments[0].Values) (-0.001 * bending) "the clamp"
      }

      test "a beam on two rigid ends that are free to turn is simply supported" {
          let solution =
              solved
                  $"physics = 'elasticity'; gravity = [0, -1, 0]; {beam}; [[boundary]]; on = 'xmin'; rigid = true; displacement = [0, 0, 0]; rx = 0; [[boundary]]; on = 'xmax'; rigid = true; uy = 0; uz = 0; [output]; probes = [[5, -0.5, 0]]"

          close 1e-6 solution.Boundaries[2].Total[1] 30.0 "half of the weight"
          near 0.01 (stressAt solution (Point(5.0, -0.5))).Xx (6.0 * 100.0 / 8.0 * 3.0) "w L² / 8 W"
          near 0.01 solution.Motions[2].Value.Rotation.Values[2] (6.0 * 1000.0 / 24.0 / bending) "w L³ / 24 E I"
      }

      test "a plane of symmetry keeps a rigid plate from tilting, and two materials share its force by their stiffness" {
          for head, d in
              [ "physics = 'plane-strain'; " + grid "0, 0" "2, 1" "2, 1", 2
                "physics = 'elasticity'; " + grid "0, 0, 0" "2, 1, 1" "2, 1, 1", 3 ] do
              let solution =
                  solved
                      $"{head}; [[material]]; young = 100; poisson = 0; [[material]]; where = 'x > 1'; young = 300; [[boundary]]; on = 'ymin'; displacement = [{listed (List.replicate d 0.0)}]; [[boundary]]; on = 'xmin'; ux = 0; [[boundary]]; on = 'ymax'; rigid = ['y']; force = [{listed (List.take d [ 0.0; -8.0; 0.0 ])}]"

              near 1e-6 solution.Motions[2].Value.Displacement.Values[1] -0.02 "F L / Σ E A"
              near 1e-6 (stressAt solution (Point(1.5, 0.5))).Yy -6.0 "the stiffer one"
      }

      test "a rigid piston on a body of revolution moves only along the axis" {
          let solution =
              solved
                  $"""physics = 'elasticity'; axisymmetric = true; {grid "0, 0" "2, 3" "2, 2"}; [[material]]; young = 100; poisson = 0; [[boundary]]; on = 'ymin'; uy = 0; [[boundary]]; on = 'ymax'; rigid = true; force = [0, 5]"""

          closeAll 1e-9 solution.Motions[1].Value.Displacement.Values [ 0.0; 15.0 / (400.0 * Math.PI) ] "F L / E A"
      }

      test "a mass on a rigid end has weight, and a rod with it vibrates where β tan β is their ratio" {
          let text =
              $"{strip}; [[boundary]]; on = ['ymin', 'ymax']; uy = 0; [[boundary]]; on = 'xmax'; rigid = true; mass = 60"

          close
              1e-6
              (solved $"physics = 'plane-stress'; gravity = [2, 0]; {text}").Boundaries[0].Total.Head
              -240.0
              "the weight"

          let problem, wanted =
              (get (fileOf $"physics = 'plane-stress'; {text}")).Problem,
              0.860_333_589 * sqrt (1000.0 / 3.0) / 10.0 / Math.Tau

          for spectrum in
              [ Modal.lowest Settings.Default 1 problem; Modal.near Settings.Default 0.2 1 problem ] |> List.map get do
              near 1e-5 spectrum.Modes[0].Frequency wanted "the frequency"
              near 1e-9 spectrum.Mass 120.0 "the whole mass"
      }

      test "a heavy mass on a light rod swings to twice its static displacement under a sudden force" {
          let file =
              fileOf
                  $"""physics = 'plane-stress'; order = 2; {grid "0, 0" "1, 1" "1, 1"}; [[material]]; young = 1; poisson = 0; density = 1e-6; [[boundary]]; on = 'xmin'; displacement = [0, 0]; [[boundary]]; on = 'xmax'; rigid = true; mass = 1; force = [1, 0]"""

          let last =
              Transient.steps
                  Settings.Default
                  (Schedule.until Math.PI |> Schedule.withStep (Some 0.01))
                  (get file).Problem
              |> Seq.last

          near 1e-3 (movedAt (get last).Solution (Point(1.0, 0.5))).X 2.0 "half a period"
      }

      test "the same holds under refinement, on many cells" {
          let file =
              fileOf
                  "physics = 'plane-stress'; gravity = [1, 0]; [[shape]]; box = { min = [0, 0], max = [10, 1] }; [[material]]; young = 10; poisson = 0; density = 1e-7; [[boundary]]; on = 'xmin'; displacement = [0, 0]; [[boundary]]; on = 'xmax'; rigid = true; mass = 1"

          let last =
              Transient.steps
                  Settings.Default
                  (Schedule.until Math.PI)
                  { (get file).Problem with Uncertainty = Some 0.05 }
              |> Seq.last

          near 0.02 (movedAt (get last).Solution (Point(10.0, 0.5))).X 2.0 "half a period"
      }

      test "supports that no rigid motion meets are refused" {
          refused
              Code.ConflictingConditions
              (attempt $"physics = 'plane-stress'; {strip}; [[boundary]]; on = 'ymax'; rigid = true; ux = 1")

          refused Code.MissingKey (attempt $"physics = 'plane-stress'; {strip}; [[boundary]]; on = 'xmax'; mass = 1")
      } ]

let private resistances =
    [ test "a pipe, a joint and its lagging are in series, on curved facets and about an axis" {
          let wanted = Math.Tau * 100.0 / (log 2.0 / 5.0 + 0.3 / 2.0 + log 1.5)

          let rest =
              "[[material]]; conductivity = 1; [[material]]; on = 'pipe'; conductivity = 5; [[contact]]; between = ['pipe', 'lagging']; resistance = 0.3"

          let ends (radius: string) =
              $"[[boundary]]; where = '{radius} < 1.01'; value = 100; [[boundary]]; where = '{radius} > 2.99'; value = 0"

          let rings =
              "[[shape]]; name = 'lagging'; circle = { centre = [0, 0], radius = 3 }; [[shape]]; name = 'pipe'; circle = { centre = [0, 0], radius = 2 }; [[shape]]; circle = { centre = [0, 0], radius = 1 }; hole = true"

          let turned =
              "axisymmetric = true; [[shape]]; name = 'lagging'; box = { min = [2, 0], max = [3, 1] }; [[shape]]; name = 'pipe'; box = { min = [1, 0], max = [2, 1] }"

          for text in
              [ $"""{rings}; {rest}; {ends "hypot(x, y)"}"""
                $"{turned}; {rest}; [[boundary]]; on = 'xmin'; value = 100; [[boundary]]; on = 'xmax'; value = 0" ] do
              let joint = (solved text).Contacts.Head
              near 1e-4 joint.Total.Values.Head wanted "the heat"
              near 1e-6 joint.Measure (2.0 * Math.Tau) "the area"
      }

      test "the jump follows the flux where that varies along the joint, whichever side is refined" {
          // u = cos x e^y below y = 0, and cos x ((1 + R) cosh y + sinh y) above it.
          let lower, upper = "cos(x) * exp(y)", "cos(x) * (1.5 * cosh(y) + sinh(y))"

          for head, z, last in
              [ "uncertainty = 1e-5", "", ""; "uncertainty = 1e-3", ", 0", ", 1"; "order = 5", ", 0", ", 1" ] do
              let solution =
                  solved
                      $"{head}; [[shape]]; name = 'a'; box = {{ min = [0, -1{z}], max = [2, 0{last}] }}; [[shape]]; name = 'b'; box = {{ min = [0, 0{z}], max = [2, 1{last}] }}; [[contact]]; between = ['b', 'a']; resistance = 0.5; [[boundary]]; on = ['ymin', 'ymax', 'xmax']; value = 'if(y < 0, {lower}, {upper})'; [[boundary]]; on = 'xmax'; flux = '-tan(2) * if(y < 0, {lower}, {upper})'; [output]; probes = [[0.3, 0.05{z}]]"

              near 1e-3 solution.Contacts.Head.Total.Values.Head (sin 2.0) "the heat"
              near 1e-3 (valueAt solution (Point(0.3, 0.05))) (cos 0.3 * (1.5 * cosh 0.05 + sinh 0.05)) "above"
      }

      test "two blocks that conduct well even out through their joint as exp(-2t / R C)" {
          let file =
              fileOf
                  "[[shape]]; name = 'a'; box = { min = [0, 0], max = [1, 1] }; [[shape]]; name = 'b'; box = { min = [1, 0], max = [2, 1] }; [[material]]; conductivity = 1e5; [[contact]]; between = ['a', 'b']; resistance = 1"

          let last =
              Transient.steps
                  Settings.Default
                  (Schedule.until 1.0 |> Schedule.withInitial [ formula "if(x < 1, 100, 0)" ])
                  (get file).Problem
              |> Seq.last

          near 1e-3 (valueAt (get last).Solution (Point(0.5, 0.5))) (50.0 + 50.0 * exp -2.0) "the hot one"
      }

      test "parts that do not touch are refused" {
          refused
              Code.EmptySelection
              (attempt
                  "[[shape]]; name = 'a'; box = { min = [0, 0], max = [1, 1] }; [[shape]]; name = 'b'; box = { min = [2, 0], max = [3, 1] }; [[contact]]; between = ['a', 'b']; resistance = 1; [[boundary]]; value = 0")
      } ]

let private casesOf text = fileOf text |> Result.bind (_.Problem >> LoadCases.solve)

let private cases =
    [ test "loads with no case act once in a combination, and the worst governs" {
          for head, zeros in
              [ $"physics = 'plane-stress'; {strip}", "0"
                $"physics = 'plane-stress'; order = 3; {strip}", "0"
                $"physics = 'elasticity'; {beam}", "0, 0" ] do
              let found =
                  casesOf
                      $"{head}; [[boundary]]; on = 'xmax'; force = [2, {zeros}]; [[boundary]]; case = 'push'; on = 'xmax'; force = [-40, {zeros}]; [[material]]; case = 'pull'; body_force = [1, {zeros}]; [[combination]]; name = 'both'; factors = {{ pull = 3, push = 0.5 }}"
                  |> get

              Expect.equal (found |> List.map _.Name) [ "push"; "pull"; "both" ] "the order of the file"

              closeAll
                  1e-6
                  [ for case in found -> (stressAt case.Solution (Point(4.0, 0.2))).Xx ]
                  [ -19.0; 7.0; 1.0 + 18.0 - 10.0 ]
                  "the stresses"

              Expect.equal (LoadCases.governing found).Name "both" "21 at the clamp"
              Expect.hasLength (found |> List.distinctBy _.Solution.Dofs) 1 "one mesh"
      }

      test "the one mesh is refined for each case" {
          let text =
              "physics = 'plane-stress'; [[shape]]; box = { min = [-30, -30], max = [30, 30] }; [[shape]]; circle = { centre = [0, 0], radius = 0.1 }; hole = true; [[material]]; young = 1; poisson = 0.3; "
              + "[[boundary]]; case = 'x'; on = ['xmin', 'xmax']; pressure = -1; [[boundary]]; case = 'y'; on = ['ymin', 'ymax']; pressure = -1; [[combination]]; name = 'shear'; factors = { x = 1, y = -1 }; [[combination]]; name = 'even'; factors = { x = 1, y = 1 }"

          for case, wanted in List.zip (get (casesOf text)) [ 3.0; 3.0; 4.0; 2.0 ] do
              near 1.5e-3 case.Solution.Extremes.Max.Value.Value wanted "Kirsch"
      }

      test "temperatures and sources of cases add up" {
          let held =
              $"physics = 'plane-stress'; {strip}; [[boundary]]; on = 'xmax'; ux = 0; [[material]]; expansion = 1e-3; temperature = 1"

          let hot =
              get (
                  casesOf
                      $"{held}; [[material]]; case = 'hot'; temperature = 10; [[combination]]; name = 'hotter'; factors = {{ hot = 2 }}"
              )

          closeAll 0.2 [ for case in hot -> (stressAt case.Solution (Point(7.0, 0.0))).Xx ] [ -11.0; -21.0 ] "-E α T"

          let heated =
              casesOf
                  $"""{grid "0, 0" "2, 1" "2, 1"}; [[boundary]]; on = 'xmin'; value = 5; [[material]]; case = 'a'; where = 'x > 1'; power = 3; [[material]]; case = 'b'; source = 1; [[boundary]]; case = 'b'; on = 'xmax'; flux = 4; [[combination]]; name = 'c'; factors = {{ a = 2, b = -1 }}"""

          closeAll
              1e-7
              [ for case in get heated -> case.Solution.Boundaries[0].Total.Head ]
              [ -3.0; -6.0; 0.0 ]
              "the balance"
      }

      test "a support of one case leaves the others free, and such cases do not add up" {
          let text =
              $"physics = 'plane-stress'; {strip}; [[boundary]]; case = 'free'; on = 'xmax'; force = [2, 0]; [[boundary]]; case = 'moved'; on = 'xmax'; ux = 0.5"

          closeAll
              1e-7
              [ for case in get (casesOf text) -> (movedAt case.Solution (Point(10.0, 0.0))).X ]
              [ 0.01; 0.5 ]
              "the end"

          refused
              Code.ConflictingConditions
              (casesOf $"{text}; [[combination]]; name = 'both'; factors = {{ free = 1, moved = 1 }}")

          refusedAs
              (Code.UnknownGroup, [ "fre" ])
              (casesOf $"{text}; [[combination]]; name = 'both'; factors = {{ fre = 1 }}")

          refused Code.UnsupportedCombination (attempt text)
          refused Code.UnsupportedCombination (casesOf $"{text}; [[material]]; case = 'soft'; young = 1")
      } ]

let private checks =
    [ test "a section gives the shear and the bending moment, and a wall its two stresses" {
          for head, tail in [ $"physics = 'plane-stress'; {strip}", ""; $"physics = 'elasticity'; {beam}", ", 0" ] do
              let solution =
                  solved
                      $"{head}; [[boundary]]; on = 'xmax'; force = [8, -1{tail}]; [[section]]; through = [4.3, 0{tail}]; normal = [1, 0{tail}]; [output]; lines = [{{ from = [4.3, 0.5{tail}], to = [4.3, -0.5{tail}], linearise = true }}]"

              closeAll 1e-6 solution.Sections[0].Total.Values[..1] [ 8.0; -1.0 ] "the force"
              close 1e-6 (List.last solution.Sections[0].Moment.Value.Values) -5.7 "the moment"
              near 5e-3 solution.Walls[0].Membrane.Xx 4.0 "F / A"
              near 5e-3 solution.Walls[0].Bending.Xx (5.7 * 3.0) "M / W"
      }

      test "a section that does not free a part is integrated" {
          let solution =
              solved
                  $"physics = 'plane-stress'; {strip}; [[boundary]]; on = 'xmax'; moment = 1; [[section]]; through = [4, 0]; normal = [1, 0]; where = 'y > 0'"

          close 1e-6 solution.Sections[0].Total.Values.Head -1.5 "half of a linear stress"
      }

      test "each material has its own highest stress and factor of safety" {
          let solution =
              solved
                  $"physics = 'plane-stress'; {strip}; [[material]]; strength = 100; [[material]]; where = 'x > 6'; strength = 20; [[material]]; body_force = [1, 0]"

          closeAll
              1e-3
              [ for own in solution.Materials[1..2] -> own.SafetyFactor.Value.Values.Head ]
              [ 10.0; 5.0 ]
              "strength over stress"

          close 1e-9 solution.Materials[2].Measure 4.0 "the area"
      } ]

[<Tests>]
let tests =
    testList
        "stress reports"
        [ testList "loads" loads
          testList "rigid faces" rigid
          testList "resistances" resistances
          testList "load cases" cases
          testList "checks" checks ]
