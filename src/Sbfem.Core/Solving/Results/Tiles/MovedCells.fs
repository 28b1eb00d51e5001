namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Puts the tiles of cells that were moved out of a periodic box back into it; see `SeamPoints`.
module internal MovedCells =
    let broughtHome (solution: DiscreteFunction) (part: TilePart) : TilePart =
        let period, home, known = solution.Model.Setup.Period, TilePart(), Dictionary<struct (int * Point), int>()
        let mesh = solution.Model.Mesh

        let values, slopes =
            part.Values.Count / max 1 part.Points.Count, part.Derivatives.Count / max 1 part.Points.Count

        let moved (inside: Point) (loop: int[]) =
            let shift = period.Beyond inside

            [| for p in loop ->
                   if known.TryAdd(struct (p, shift), home.Points.Count) then
                       home.Points.Add(part.Points[p] - shift)

                       home.Values.AddRange(
                           Seq.init values (fun c -> part.Values[values * p + c] - solution.Drift(c, shift))
                       )

                       home.Derivatives.AddRange(part.Derivatives.GetRange(slopes * p, slopes))

                   known[struct (p, shift)] |]

        for last in part.Ends do
            let tile = part.Corners.GetRange(home.Corners.Count, last - home.Corners.Count).ToArray()
            home.Corners.AddRange(moved (Polygons.mean (tile |> Array.map (fun p -> part.Points[p]))) tile)

        home.Ends.AddRange part.Ends
        home.Tiles.AddRange part.Tiles
        home.Cells.AddRange part.Cells
        home.Skin.AddRange(part.Skin |> Seq.map (fun (f, loop) -> f, moved mesh.Centres[mesh.CellAt f] loop))
        home
