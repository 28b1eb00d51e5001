namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Elements

/// A cell has one value of each material constant, taken at its centroid. This finds formulas that need more.
module internal MaterialVariation =
    /// Where a mesh follows a curved interface with chords, the outer tenth of a cell may lie beyond it.
    [<Literal>]
    let private Inner = 0.9

    /// The middle of each panel that a search for narrow peaks and layers makes in a cell.
    let private searched (mesh: Mesh) (field: Field) (cell: int) : Point[] =
        let centre = mesh.Centres[cell]
        let level = (Field.uncheckedValues field mesh.Slack [| mesh.Centroids[cell] |])[0]

        mesh.FacetsOf.Copy cell
        |> Array.collect (fun f ->
            let sector = Cubature.sector centre (mesh.Facet(f).Moved(centre, Inner).Moved(Point.Zero - centre, 1.0))

            Cubature.panels sector (Cubature.ofFieldLess level field mesh.Slack (0.1 * abs level)) 2 1e-3 (1, 100)
            |> Array.map (Cubature.middle sector))

    /// Cells, points in them, and the relative change from the centroid that is too much there. A skin along a facet
    /// shows beside the vertices.
    let private samples (work: Work) (mesh: Mesh) (fields: Field list) (cells: int[]) : (int * Point * float)[] =
        [| for cell in PeakSearch.spread 20_000 cells do
               for f in mesh.FacetsOf.Copy cell do
                   let corner = mesh.Points[(mesh.OutwardLoop(f, cell))[0]]
                   let inward = mesh.Centres[cell] - corner
                   yield cell, (1.0 - Inner) * mesh.Centres[cell] + Inner * mesh.Facet(f).Middle.At, 0.02
                   yield cell, corner + min 0.5 (0.005 + 4.0 * mesh.Slack / inward.Length) * inward, 0.2

           for field in fields |> List.filter (Field.constant >> Option.isNone) do
               for cell in PeakSearch.cells work mesh field Inner cells do
                   for point in searched mesh field cell do
                       yield cell, point, 0.2 |]

    /// The greatest relative change of some fields from the centroid of a cell to near the middle of one of its facets.
    let greatest (mesh: Mesh) (fields: Field list) (cells: int[]) : float =
        let centroids, points =
            [| for cell in PeakSearch.spread 20_000 cells do
                   for f in mesh.FacetsOf.Copy cell ->
                       mesh.Centroids[cell], (1.0 - Inner) * mesh.Centres[cell] + Inner * mesh.Facet(f).Middle.At |]
            |> Array.unzip

        let values (at: Point[]) =
            fields |> List.map (fun field -> Field.uncheckedValues field mesh.Slack at) |> Array.transpose

        let change (a: float[]) (b: float[]) = PeakSearch.typical (Array.map2 (-) a b) / (PeakSearch.typical a + 1e-300)
        Array.map2 change (values centroids) (values points) |> Array.max

    /// A warning if the fields of one constant differ much from their values at the centroids, in some of these cells.
    let warning (work: Work) (mesh: Mesh) (name: string) (fields: Field list) (cells: int[]) : Diagnostic option =
        let owners, points, allowed = Array.unzip3 (samples work mesh fields cells)
        let values (at: Point[]) = fields |> List.map (fun field -> Field.uncheckedValues field mesh.Slack at)
        let pairs = List.zip (values (owners |> Array.map (Array.get mesh.Centroids))) (values points)

        let change (i: int) =
            let largest (part: float -> float -> float) =
                pairs |> List.fold (fun most (a, b) -> max most (abs (part a[i] b[i]))) 1e-300

            if System.Double.IsFinite(largest (-)) then
                largest (-) / largest (fun a b -> max (abs a) (abs b))
            else
                0.0

        let worst = Array.init owners.Length id |> Array.maxBy (fun i -> change i / allowed[i])

        if change worst > allowed[worst] then
            Some(
                Code.VaryingMaterial.Warn
                    $"{name} varies within cells, by {Show.rough (100.0 * change worst)}%% in {mesh.Describe owners[worst]}, but each cell takes the value at its centre. A higher order does not mend that: make the material graded, or use smaller cells, and put facets where it jumps."
            )
        else
            None
