namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Tells from a solution with open cracks whether their faces pass through each other.
module internal CrackClosure =
    /// The jump of the displacement at some points of the cracks: its part that opens them, and its size. Also the length of
    /// their faces, or the root of the area.
    let private jumps (solution: Solution) : (float * float)[] * float =
        let found, setup = solution.Approximation, solution.Approximation.Given
        let mesh = setup.Mesh
        let pairs = Touching.crackFaces solution.Work mesh (Array.filter (setup.MayTouch >> not) setup.CrackFacets)
        let facets = pairs |> Array.map (fun (f, _, _) -> f) |> Array.distinct

        let places =
            if mesh.Dim = 3 then
                [ Point(0.33, 0.33) ]
            else
                [ for s in [ 0.04; 0.3; 0.7; 0.96 ] -> Point(s, 0.0) ]

        [| for f in PeakSearch.spread (if mesh.Dim = 2 then 100 else 600) facets do
               for place in places do
                   let frame = mesh.OutwardFacet(f, mesh.CellAt f).Frame(place.X, place.Y)
                   let normal = frame.Normal.Unit

                   match found.At(frame.At, Some -normal), found.At(frame.At, Some normal) with
                   | Some own, Some other ->
                       let jump = Point.Of other.Values - Point.Of own.Values in jump.Dot normal, jump.Length
                   | _ -> () |],
        (facets |> Array.sumBy (Measures.facet mesh)) ** (1.0 / float (mesh.Dim - 1))

    let isPressedOnFront (solution: Solution) : bool =
        solution.Approximation.Problem.Closure.IsWhereNeeded
        && solution.CrackFronts |> List.exists (fun (front: CrackFront) -> front.Crack.IsSome)
        && solution.Diagnostics |> List.exists (fun note -> note.Code = Code.CrackOverlaps)

    /// An overlap counts if it is more than the uncertainty of the jumps. So the tiny one that the theory has at the tip of a crack
    /// between two materials does not, nor does the noise of a crack that only slides.
    let isNeeded (solution: Solution) : bool =
        let problem, setup = solution.Approximation.Problem, solution.Approximation.Given
        let share = defaultArg (problem.Uncertainty |> Option.orElse problem.Accuracy) 1e-2 |> max 1e-4

        let strain () =
            sqrt (
                abs solution.Energy
                / (solution.Measure * defaultArg problem.Thickness 1.0 * Array.max setup.Materials.Modulus)
            )

        let isPressedAtTip () =
            let tips =
                [ for tip in solution.CrackTips do
                      for field in Option.toList tip.Field do
                          if field.Faces.Length = 2 && tip.TStress.IsSome then field.Factors ]

            let largest = tips |> List.fold (fun most (k1, k2) -> max most (System.Double.Hypot(k1, k2))) 0.0
            let usual = 1e-3 * strain () * Array.min setup.Materials.Modulus * sqrt setup.Mesh.Extent.Diameter
            tips |> List.exists (fun (k1, _) -> k1 < -share * max largest usual)

        let overlaps () =
            let all, size = jumps solution
            let largest = all |> Array.fold (fun most (_, own) -> max most own) (0.01 * strain () * size)
            all |> Array.exists (fun (opening, _) -> opening < -share * largest)

        problem.Physics.IsElastic
        && problem.Closure.IsWhereNeeded
        && if setup.Mesh.Dim = 2 then
               isPressedAtTip () || (not setup.Mesh.IsPart && setup.CrackFacets.Length > 0 && overlaps ())
           else
               isPressedOnFront solution || (not setup.Mesh.IsPart && Editing.hasSlits setup.Mesh && overlaps ())
