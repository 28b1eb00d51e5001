namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Cuts a problem's cracks into its mesh.
module internal Cracking =
    /// A key for each point, which is equal where all of some borders give the same side.
    let private sides (mesh: Mesh) (borders: LevelSet list) (points: Point[]) : int64[] =
        let add (keys: int64[]) (border: LevelSet) =
            match Outcome.attempt (fun () -> Condition.test border.Side mesh.Slack points) with
            | Ok holds -> Array.map2 (fun key isIn -> Hash.mix (key + (if isIn then 1L else 2L))) keys holds
            | Error _ -> keys

        List.fold add (Array.zeroCreate points.Length) borders

    /// Where the problem's groups, materials, conditions and point entries need cells to end.
    let private bordersOf (problem: Problem) (mesh: Mesh) : Borders =
        let naming, materials = mesh.Naming, problem.Materials

        let keepsCells (own: Material) = own.Graded = Some false || Fitting.fieldsOf own |> List.exists _.IsPerCell

        let ofSources = Array.zeroCreate<int64>(Array.max mesh.Source + 1)

        for i, (_, sources) in List.indexed (naming.CellGroups @ naming.Regions) do
            for source in Array.distinct sources |> Array.filter ((>) ofSources.Length) do
                ofSources[source] <- ofSources[source] + Hash.mix (int64 i + 1L)

        let ofCells =
            if List.exists keepsCells materials then
                Array.map int64 mesh.Source
            else
                sides mesh (List.map fst (Fitting.materialBorders problem)) mesh.Centroids

        let conditions = problem.Boundaries |> List.collect (_.Facets >> LevelSet.ofSelection "" mesh.Slack)
        let ofFacets = sides mesh conditions (Array.init mesh.FacetCount (fun f -> mesh.Facet(f).Middle.At))

        let spots =
            problem.Points
            |> List.filter _.Site.Place.IsNone
            |> List.choose (fun entry ->
                Outcome.attempt (fun () -> Sites.resolve { problem with Mesh = mesh; Points = [ entry ] })
                |> Result.toOption)
            |> Array.concat

        let segments =
            [| for own in spots do
                   for at in own.Places -> at, at
                   yield! Array.collect Array.pairwise own.Edges
               for at in problem.Points |> List.choose _.Site.Place -> at, at |]

        let tree = BoxTree(segments |> Array.map (fun (a, b) -> Box.Empty.With(a).With(b).Grown mesh.Slack))

        { OfCell = fun cell -> ofCells[cell] + ofSources[mesh.Source[cell]]
          OfFacet = fun f -> if mesh.IsBoundary f || mesh.Tags[f] >= 0 then ofFacets[f] else 0L
          IsPinned = fun at -> tree.First(at, fun i -> (Segment.nearest at segments[i] - at).Length <= mesh.Slack) >= 0 }

    /// The same problem, with its cracks as slits of its mesh.
    let apply (work: Work) (problem: Problem) : Problem =
        if problem.Cracks.IsEmpty then
            problem
        else
            let outlines, notes = List.unzip (List.mapi CrackOutlines.create problem.Cracks)
            problem.Mesh.RequireWhole "A crack in a solid"

            if problem.Mesh.Dim <> 3 then
                Code.WrongDimension.At(outlines.Head.Title).Fail
                    "This crack is for a solid, and the mesh is 2D. Give it as a shape: crack = [[x1, y1], [x2, y2]]."

            if not problem.Periodic.IsEmpty then
                Code.UnsupportedCombination.At(outlines.Head.Title).Fail
                    "A crack cannot be put into a body with periodic sides. Cut it along the facets of the mesh, or remove periodic."

            let fitted = Fitting.mesh work problem problem.Mesh
            let cracked = CrackInsertion.insert work (bordersOf problem fitted) (Array.ofList outlines) fitted
            { problem with Mesh = { cracked with Notes = cracked.Notes @ List.concat notes }; Cracks = [] }
