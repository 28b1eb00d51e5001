namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// Finds the narrow gaps between the solids of a model, across which nothing passes.
module internal CadGaps =
    /// A wider gap than this share of the model's size is plain to see.
    [<Literal>]
    let private Narrow = 3e-3

    /// `titles` has each solid's group, and how messages call it.
    let warnings (work: Work) (titles: (string * string)[]) (mesh: Mesh) : Diagnostic list =
        let solidOf, groups, locator = Array.create mesh.CellCount -1, Map mesh.Naming.CellGroups, Locator.Of mesh
        let reach = Narrow * mesh.Extent.Diameter

        for i, (name, _) in Array.indexed titles do
            if groups.ContainsKey name then
                Groups.cells mesh [ name ] |> Array.iter (fun cell -> solidOf[cell] <- i)

        /// The other solid that lies so far beyond the middle of a facet.
        let beyond (f: int) (distance: float) =
            let middle = mesh.OutwardFacet(f, mesh.CellAt f).Middle

            match
                locator.FindAmong(
                    middle.At + distance * middle.Normal.Unit,
                    fun cell -> solidOf[cell] <> solidOf[mesh.CellAt f]
                )
            with
            | -1 -> None
            | cell -> Some solidOf[cell]

        let widthAt (f: int) (most: float) =
            let halve (low: float, high: float) (_: int) =
                let middle = 0.5 * (low + high)
                if (beyond f middle).IsSome then low, middle else middle, high

            snd (List.fold halve (0.0, most) [ 1..20 ])

        let facing (f: int) =
            [ reach / 16.0; reach ]
            |> List.tryPick (fun distance -> beyond f distance |> Option.map (fun other -> f, other, distance))

        let pieces = snd (mesh.Pieces())

        [ for (first, second), found in
              Bulk.map work (mesh.BoundaryFacets()) facing
              |> Array.choose id
              |> Array.groupBy (fun (f, other, _) -> min other solidOf[mesh.CellAt f], max other solidOf[mesh.CellAt f]) do
              let f, _, distance = found |> Array.maxBy (fun (f, _, _) -> Measures.facet mesh f)

              Code.SolidsApart.Warn
                  $"Bodies {snd titles[first]} and {snd titles[second]} have a gap of {Show.rough (widthAt f distance)} at {mesh.Facet(f).Middle.At.Show mesh.Dim}, and nothing passes across it. If they should touch, close it in the CAD program."
          if pieces > 1 then
              Code.SeparatePieces.Warn $"The model is in {pieces} separate pieces, and nothing passes between them." ]
