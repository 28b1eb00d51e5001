namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// Makes the cell of any local space.
module internal LocalCell =
    let requireValid (space: LocalSpace) : unit =
        match space with
        | Duffy(Some m) when m < 1 || m > 40 ->
            Code.InvalidValue.Fail $"The radial degree of a Duffy space is {m}; it must be from 1 to 40."
        | _ -> ()

    /// `known` is K on all unknowns if that has been computed, and else has no rows.
    let create
        (work: Work)
        (home: Arena)
        (outline: Outline)
        (cell: ScaledCell)
        (space: LocalSpace)
        (known: Mat)
        (shared: bool)
        : ILocalCell =
        match space with
        | ScaledBoundary ->
            let k =
                if known.Rows = 0 then Doubling.stiffness work home cell
                elif cell.Free.Length = 0 then known
                else Dense.pick home known cell.Free cell.Free

            ScaledBoundaryCell(Interior(home, cell, outline.Components, k, shared))
        | Tensor -> TensorCell.create home outline cell
        | _ -> PolynomialCell.create home outline cell space

    /// For a closed or an open cell whose law varies.
    let varying
        (work: Work)
        (home: Arena)
        (outline: Outline)
        (cell: ScaledCell)
        (space: LocalSpace)
        (variation: Variation)
        : ILocalCell =
        if cell.Extent.IsClosed then
            VaryingCell.create home outline cell space variation
        else
            VaryingOpenCell(
                home,
                outline,
                Interior(home, cell, outline.Components, Doubling.stiffness work home cell, false),
                variation
            )

    /// The unknowns that the space has inside a closed cell, for each component.
    let innerUnknowns (space: LocalSpace) (outline: Outline) : int =
        let k, nodes = outline.Space.Order, outline.NodeCount
        let corners = Seq.init outline.Sectors (fun s -> outline.Facets[s].Corners) |> Array.ofSeq

        // In 3D, by Euler's formula for the closed surface.
        let traces (j: int) =
            if outline.Dim = 2 then
                j * corners.Length
            else
                2 + j * j * (Array.sum corners - 2 * corners.Length) / 2

        match space with
        | ScaledBoundary -> 0
        | Duffy m -> 1 + (defaultArg m k - 1) * nodes
        | FiniteElement -> 1 + List.sumBy traces [ 1 .. k - 1 ]
        | Tensor -> pown (k - 1) outline.Dim
