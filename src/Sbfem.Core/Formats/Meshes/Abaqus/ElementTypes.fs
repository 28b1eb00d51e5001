namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// The shapes of the elements of Abaqus and CalculiX.
module internal ElementTypes =
    let private layout (kind: CellKind) (nodes: int) : Layout =
        CellKinds.curved kind (if nodes > kind.Corners then 2 else 1)

    let private solid (nodes: int) : Layout option =
        match nodes with
        | 4
        | 10 -> Some(layout CellKinds.tetrahedron nodes)
        | 5
        | 13 -> Some(layout CellKinds.pyramid nodes)
        | 6
        | 15
        | 18 -> Some(layout CellKinds.wedge nodes)
        | 8
        | 20
        | 27 -> Some(layout CellKinds.hexahedron nodes)
        | _ -> None

    let private plane (nodes: int) : Layout option =
        match nodes with
        | 3
        | 6 -> Some(layout CellKinds.triangle nodes)
        | 4
        | 8
        | 9 -> Some(layout CellKinds.quadrilateral nodes)
        | _ -> None

    let isUser (name: string) : bool = Regex.IsMatch(name.ToUpperInvariant(), "^V?U")

    let ofName (written: string) : ElementType =
        let name = written.ToUpperInvariant()

        // The number that follows one of these beginnings.
        let after (beginnings: string) (digits: string) =
            let found = Regex.Match(name, $"^(?:{beginnings})({digits})")
            if found.Success then int found.Groups[1].Value else 0

        let solids = after "[A-Z]{0,3}C3D|SC|CSS|COH3D|[FQ]3D" "[0-9]{1,2}"
        let planes = after "CPS|CPEG?|CG?AX|[A-Z]{1,3}C2D|[AD]C?CAX|COH2D|COHAX|WARP2D" "[0-9]"
        let shells = after "STRI|D?S|(?:SF)?M3D|R3D" "[0-9]"
        let bars = after "T[23]D|RB?[23]D|RAX|DC?C1D" "[23]"

        // The last digit of a beam's name is the degree of its shape functions; a cubic one has two nodes.
        let beams =
            match after "B[23]|PIPE[23]|ELBOW3|D?SAX|MG?AX" "[123]" with
            | 0 -> 0
            | degree -> if degree = 2 then 3 else 2

        let found, nodes =
            if solids > 0 then
                solid solids, (if name.StartsWith("C3D15V", StringComparison.Ordinal) then 0 else solids)
            elif planes + shells > 0 then
                plane (planes + shells), planes + shells
            elif bars + beams > 0 then
                Some(CellKinds.linear CellKinds.line), bars + beams
            else
                None, 0

        // The nodes in the faces of C3D15V and C3D27 may be left out.
        { Name = written
          Layout = found
          NodeCount = (if found.IsNone || nodes = 27 then 0 else nodes)
          IsShell = shells > 0 }

    /// A user element says nothing of its shape, so that is told from its nodes. Those in a plane are a quadratic cell
    /// if the later ones lie near the middles of its edges, and else a polygon.
    let ofUserNodes (points: Point[]) : Layout option =
        let isInLine () = not (Polygons.normalOfArms (points |> Array.map (fun p -> p - points[0]))).IsFinite

        let isMiddle (found: Layout) (e: int) (edge: int[]) =
            let a, b = points[edge[0]], points[edge[1]]
            (points[found.Kind.Corners + e] - 0.5 * (a + b)).Length < 0.3 * (b - a).Length

        if points.Length < 2 then
            None
        elif points.Length = 2 || points.Length = 3 && isInLine () then
            Some(CellKinds.linear CellKinds.line)
        elif Polygons.warp points > 1e-4 then
            solid points.Length
        else
            plane points.Length
            |> Option.filter (fun found -> found.Edges |> Array.mapi (isMiddle found) |> Array.forall id)
            |> Option.orElse (Some(CellKinds.linear (CellKinds.polygon points.Length)))
