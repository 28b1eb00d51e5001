namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Singular points on the periodic sides of a plane mesh. Such a point has a copy on each side, and the cells about it
/// lie at all of them. Their corners are cut off and gathered at one copy, which then is an ordinary singular point.
module internal SeamPoints =
    /// The copies of each vertex on the seams.
    let private copies (mesh: Mesh) (seams: Seam[]) : int[][] =
        let same = UnionFind mesh.PointCount

        for seam in seams do
            for v in mesh.Loops.Copy seam.First do
                same.Union(
                    v,
                    mesh.Loops.Copy seam.Second
                    |> Array.minBy (fun w -> (mesh.Points[v] + seam.Shift - mesh.Points[w]).Length)
                )

        Seams.facetsOf seams
        |> Array.collect mesh.Loops.Copy
        |> Array.distinct
        |> Array.groupBy same.Find
        |> Array.map (snd >> Array.sort)

    /// The points where lines end, bend or meet. The seam is such a line where the material differs across it.
    let private candidates (setup: Setup) (corners: Corners) : int[][] =
        let mesh, seams, problem = setup.Mesh, setup.Seams(), setup.Problem

        let interfaces =
            HashSet
                [ for s in seams do
                      if corners.Differ(mesh.CellAt s.First, mesh.CellAt s.Second) then s.First ]

        let linesAt (vertices: int[]) =
            [| for v in vertices do
                   for f in corners.LinesAt v do
                       if interfaces.Contains f || not (setup.IsPeriodic f) then Fan.heading mesh v f, f |]

        let holds (f: int) = setup.Conditions f |> Array.map _.IsFixed

        let mayBeSingular (vertices: int[]) =
            match linesAt vertices with
            | [| first, f; second, g |] -> abs (Fan.angle first second) < 159.9 * Math.PI / 180.0 || holds f <> holds g
            | lines -> lines.Length > 2 || (lines.Length = 1 && Array.contains true (holds (snd lines[0])))

        let isListed (v: int) =
            problem.SingularPoints |> List.exists (fun p -> (p.At - mesh.Points[v]).Length <= mesh.Slack)

        let listed, others = copies mesh seams |> Array.partition (Array.exists isListed)

        // The cuts across the tip of a cusp would be too short to tell apart.
        let isCusp (vertices: int[]) =
            vertices |> Array.collect corners.WedgesAt |> Array.exists (fun wedge -> wedge.Angle < 0.002)

        let found =
            if problem.FindSingularities then
                others |> Array.filter (fun own -> mayBeSingular own && not (isCusp own))
            else
                [||]

        let isCrowded =
            found.Length > corners.Most || (found.Length > 0 && corners.AreSteps(found.Length + corners.All.Length))

        let kept = if isCrowded then found |> Array.filter (fun own -> (linesAt own).Length >= 4) else found

        Array.append
            (listed |> Array.map (Array.sortBy (isListed >> not)))
            (if kept.Length > corners.Most then [||] else kept)

    /// Whether the cells at a point are the same in any box: formulas would be taken outside the body.
    let private mayMove (setup: Setup) (foci: Focus[]) : bool =
        let mesh, materials = setup.Mesh, setup.Materials

        let isPlain (cell: int) =
            not (setup.Varies cell || materials.IsHeated cell)
            && (materials.ConstitutiveLaw(materials.Entries cell).IsConstant || materials.IsGrain[cell])
            && (materials.SourceOf[cell] < 0 || materials.HasConstantSource cell)
            && (materials.Space cell).IsScaledBoundary

        let isClear (focus: Focus) =
            focus.Wedges |> Array.forall (_.Cell >> isPlain)
            && Fan.spokes focus.Wedges |> Array.collect setup.Conditions |> Array.forall _.VaryingFields.IsEmpty
            && Sites.allPoints setup.Spots
               |> Array.forall (fun at -> (at - mesh.Points[focus.Vertex]).Length > 1.5 * focus.Radius.Value)

        Array.forall isClear foci

    let private fociAt (mesh: Mesh) (corners: Corners) (vertices: int[]) : Focus[] =
        let wedges = Array.map corners.WedgesAt vertices
        let radius = 0.297 * Array.min (Array.map2 (Fan.clearance mesh) vertices wedges)

        (vertices, wedges)
        ||> Array.map2 (fun v own ->
            { Vertex = v; Wedges = own; Radius = Some radius; Straight = [||]; Anisotropy = Point.Axis 0, 1.0 })

    /// The problem with those points gathered. Where cells may not move, they are graded toward every copy instead.
    /// For `ratio` see `Grading.toward`.
    let gather (work: Work) (ratio: float) (setup: Setup) : Setup =
        let mesh, corners = setup.Mesh, Corners(work, setup)

        let moving, staying =
            candidates setup corners |> Array.map (fociAt mesh corners) |> Array.partition (mayMove setup)

        let deeper (focus: Focus) = { focus with Radius = Some(Math.ScaleB(focus.Radius.Value, -setup.Order)) }

        let foci, editor =
            Array.append (Array.concat moving) (Array.map deeper (Array.concat staying)), PlaneEditor mesh

        if foci.Length = 0 || not (Grading.toward work mesh editor foci ratio (fun _ -> false) [||]) then
            setup
        else
            let cut = setup.On(editor.Build()).Matched work
            let rings, shifts = Fan.cellsAt work cut.Mesh (foci |> Array.map _.Vertex), setup.Period.Shifts

            let moves =
                [ for own in moving do
                      for focus in own do
                          let way = mesh.Points[own[0].Vertex] - mesh.Points[focus.Vertex]

                          for shift in
                              shifts |> Array.filter (fun shift -> (shift - way).Length <= 8.0 * setup.Period.Slack) do
                              for cell in rings[focus.Vertex] -> cell, shift ]

            let edited, torn = Moving.cells cut.Mesh (cut.Seams()) (readOnlyDict moves)
            cut.On(edited).Joining torn
