namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// The elements of Exodus II: their nodes and the numbers of their sides.
module internal ExodusTypes =
    open CellKinds

    /// Only the first three letters of a type count. None for a type that is not known, or has too few nodes.
    let kindOf (name: string) (nodes: int) : CellKind option =
        match name.ToUpperInvariant().PadRight(3).Substring(0, 3) with
        | "HEX" -> Some hexahedron
        | "TET" -> Some tetrahedron
        | "WED" -> Some wedge
        | "PYR" -> Some pyramid
        | "QUA" -> Some quadrilateral
        | "TRI" -> Some triangle
        | "SHE" when nodes = 2 -> Some line
        | "SHE" -> Some(if nodes = 3 || nodes = 6 || nodes = 7 then triangle else quadrilateral)
        | "BAR"
        | "BEA"
        | "TRU"
        | "ROD"
        | "EDG"
        | "LIN" -> Some line
        | "SPH"
        | "CIR"
        | "NOD"
        | "POI" -> Some vertex
        | _ -> None
        |> Option.filter (fun kind -> nodes >= kind.Corners)

    /// Whether the nodes after the corners are those of a cubic element, or one of higher order.
    let isCubic (kind: CellKind) (nodes: int) : bool =
        match kind.Dimension, kind.Corners with
        | 2, 3 -> nodes > 7
        | 2, _ -> nodes > 9
        | 3, 4 -> nodes > 15
        | 3, 5 -> nodes > 19
        | 3, 6 -> nodes > 21
        | 3, _ -> nodes > 27
        | _ -> false

    /// Wedges and hexahedra list their upright edges before those of the top. But VTK's writer has kept its own order,
    /// so the nodes of one element decide.
    let layoutOf (kind: CellKind) (points: Point[]) : Layout =
        let nodes = points.Length

        let misfit (layout: Layout) =
            layout.Edges
            |> Array.mapi (fun e edge -> (points[kind.Corners + e] - 0.5 * (points[edge[0]] + points[edge[1]])).Length)
            |> Array.sum

        let quadratic =
            match kind.Dimension, kind.Corners with
            | 3, 6 when nodes = 12 -> { curved kind 2 with Edges = table "01 12 20 34 45 53" }
            | 3, 6 -> { curved kind 2 with Edges = table "01 12 20 03 14 25 34 45 53" }
            | 3, 8 when nodes = 16 -> { curved kind 2 with Edges = table "01 12 23 30 45 56 67 74" }
            | 3, 8 -> { curved kind 2 with Edges = table "01 12 23 30 04 15 26 37 45 56 67 74" }
            | _ -> curved kind 2

        if kind.Dimension < 2 || nodes < kind.Corners + quadratic.Edges.Length || isCubic kind nodes then
            linear kind
        elif quadratic.Edges.Length = (curved kind 2).Edges.Length then
            List.minBy misfit [ quadratic; curved kind 2 ]
        else
            quadratic

    /// The corners of side 1, side 2 and so on. A shell has its two faces first, and then its edges.
    let sidesOf (kind: CellKind) (isShell: bool) : int[][] =
        let whole = Array.init kind.Corners id

        match kind.Dimension, kind.Corners with
        | 3, 4 -> table "013 123 032 021"
        | 3, 5 -> table "014 124 234 304 0321"
        | 3, 6 -> table "0143 1254 0352 021 345"
        | 3, _ -> table "0154 1265 2376 0473 0321 4567"
        | 2, _ when not isShell -> kind.Faces
        | _ -> Array.append [| whole; whole |] kind.Faces

    let isShell (name: string) (space: int) : bool =
        name.Contains("SHE", StringComparison.OrdinalIgnoreCase)
        || space = 3 && name.StartsWith("TRI", StringComparison.OrdinalIgnoreCase)
