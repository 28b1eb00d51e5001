namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Fields that have one value in each cell of a mesh.
module internal CellFields =
    /// The cell at a point, or for one a little beyond a curved boundary the cell beside it; else -1.
    let cellAt (mesh: Mesh) (point: Point) : int =
        let locator = Locator.Of mesh

        let holds (cell: int) =
            not (Double.IsNaN (Location.wellInside mesh (mesh.FacetsOf.Span cell) mesh.Centres[cell] point).Xi)

        let beside () =
            locator.Near(point, 1e-3 * mesh.Extent.Diameter)
            |> Array.map (fun cell ->
                (fst (Location.inSectors mesh (mesh.FacetsOf.Copy cell) mesh.Centres[cell] point)).Xi, cell)
            |> Array.filter (fun (xi, _) -> xi > 0.0)
            |> Array.fold min (1.5, -1)
            |> snd

        match locator.First(point, holds) with
        | -1 ->
            (match locator.Find point with
             | -1 -> beside ()
             | cell -> cell)
        | cell -> cell

    /// It keeps the array. The pieces of a cell that was cut up may be given one value together.
    let create (mesh: Mesh) (values: float[]) : Field =
        mesh.RequireWhole "A value for each cell"

        let own =
            if values.Length = mesh.CellCount then
                values
            elif
                values.Length = mesh.SourceCellCount
                && Indices.where values.Length (fun cell -> mesh.Source[cell] <> cell) = [||]
            then
                Array.map (Array.get values) mesh.Source
            else
                Code.WrongDimension.Fail
                    $"""There are {Show.plural values.Length "value"} for {Show.plural mesh.CellCount "cell"}. Give one for each cell."""

        for cell in own |> Array.tryFindIndex (Double.IsFinite >> not) |> Option.toList do
            Code.NotFinite.Fail $"The value for cell {cell} is {Show.number own[cell]}. Give a finite one."

        let find (point: Point) =
            match cellAt mesh point with
            | -1 ->
                Code.OutsideBody.Fail
                    $"{point.Show mesh.Dim} lies outside the mesh for whose cells the values were given. Give them for the problem's mesh."
            | cell -> cell

        Field.PerCell { Values = own; Centres = mesh.Centres; Find = find }
