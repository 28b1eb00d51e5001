namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// A triangle or quadrilateral of a solid mesh that is being refined, with the parts that it was cut into.
[<Sealed>]
type internal Sheet(loop: int[], shape: Facet, origin: int) =
    member _.Loop: int[] = loop
    member _.Shape: Facet = shape

    /// The facet of the first mesh that it is a part of; -1 for a cut through a cell.
    member _.Origin: int = origin

    /// A quadrilateral's halves along s and along t; a triangle's quarters, as the first. The cells on its two sides
    /// may halve it in different directions, and the halves then share its quarters.
    member val Parts: Sheet[][] = [| [||]; [||] |]

    /// The parts that are not cut further.
    member sheet.Leaves: Sheet[] =
        match sheet.Parts |> Array.tryFind (fun parts -> parts.Length > 0) with
        | Some parts -> parts |> Array.collect _.Leaves
        | None -> [| sheet |]

/// All sheets of a solid mesh, found by their corners, and the middles of the edges that were halved.
[<Sealed>]
type internal Sheets(mesh: Mesh) =
    let points, middles = ResizeArray mesh.Points, LongMap 64
    let known = Dictionary<int64, Sheet> mesh.FacetCount

    /// For a curved edge, a sheet that has it and its place there.
    let curves = Dictionary<int64, Sheet * int>()

    let register (loop: int[]) (bulges: Point[]) (origin: int) : Sheet =
        let corners = loop |> Array.map (fun v -> points[v])
        let sheet = Sheet(loop, Facet.ofLoop corners (ReadOnlySpan [| 0 .. loop.Length - 1 |]) bulges, origin)
        known[Soup.keyOf loop] <- sheet

        for e in 0 .. (if bulges.Length > 0 then loop.Length - 1 else -1) do
            curves.TryAdd(Hash.pair loop[e] loop[(e + 1) % loop.Length], (sheet, e)) |> ignore

        sheet

    do
        for f in 0 .. mesh.FacetCount - 1 do
            register (mesh.Loops.Copy f) (mesh.Facet(f).Bulges) f |> ignore

    let curve (a: int, b: int) : Point[] =
        match curves.TryGetValue(Hash.pair a b) with
        | true, (sheet, e) ->
            let bulges = Bulges.ofEdge sheet.Loop.Length sheet.Shape.Bulges e
            if sheet.Loop[e] = a then bulges else Bulges.reversed 2 bulges
        | _ -> Facet.straight

    /// The vertex between two corners of a sheet, and its place on the reference facet.
    let between (sheet: Sheet) (i: int) (j: int) : int * Point =
        let reference = Facet.referenceCorners sheet.Loop.Length
        let at = 0.5 * (reference[i] + reference[j])

        let vertex =
            if i = j then
                sheet.Loop[i]
            else
                middles.GetOrAdd(Hash.pair sheet.Loop[i] sheet.Loop[j], points.Count)

        if vertex = points.Count then points.Add(sheet.Shape.Frame(at.X, at.Y).At)
        vertex, at

    /// Each corner of the part lies between two of the sheet's.
    let partOf (sheet: Sheet) (corners: int[][]) : Sheet =
        let loop, places = corners |> Array.map (fun pair -> between sheet pair[0] pair[1]) |> Array.unzip
        register loop (Facet.bulgesWithin sheet.Shape places) sheet.Origin

    static let quarters = Array.map CellKinds.table [| "00 01 02"; "01 11 12"; "02 12 22"; "01 12 02" |]

    static let halves =
        [| Array.map CellKinds.table [| "00 01 32 33"; "01 11 22 32" |]
           Array.map CellKinds.table [| "00 11 12 03"; "03 12 22 33" |] |]

    let rec halve (direction: int) (sheet: Sheet) : Sheet[] =
        if sheet.Parts[direction].Length = 0 then
            let parts, across = Array.map (partOf sheet) halves[direction], sheet.Parts[1 - direction]
            sheet.Parts[direction] <- parts

            if across.Length > 0 then
                let quartered = Array.map (halve direction) across
                middles.GetOrAdd(Hash.pair parts[1].Loop[0] parts[0].Loop[2], quartered[0].[0].Loop[2]) |> ignore
                parts |> Array.iteri (fun i part -> part.Parts[1 - direction] <- [| quartered[0][i]; quartered[1][i] |])

        sheet.Parts[direction]

    member _.Points: Point[] = points.ToArray()
    member _.Point(vertex: int) : Point = points[vertex]

    member _.Add(point: Point) : int =
        points.Add point
        points.Count - 1

    /// The middle of an edge, or -1 if it was not halved.
    member _.Middle(a: int, b: int) : int = middles.Find(Hash.pair a b)

    /// The sheet with these corners. A new one spans its edges, and follows those that are curved.
    member _.Of(loop: int[]) : Sheet =
        match known.TryGetValue(Soup.keyOf loop) with
        | true, sheet -> sheet
        | _ ->
            register
                loop
                (if curves.Count = 0 then
                     Facet.straight
                 else
                     Bulges.join loop.Length (Array.map curve (Soup.edges loop)) [||])
                -1

    /// Quarters a triangle, or halves a quadrilateral in each direction, if the edges there pass a test.
    member _.Divide(sheet: Sheet, isHalved: int * int -> bool) : unit =
        let loop = sheet.Loop

        if loop.Length = 4 then
            let parts = if isHalved (loop[0], loop[1]) then halve 0 sheet else [| sheet |]
            if isHalved (loop[1], loop[2]) then parts |> Array.iter (halve 1 >> ignore)
        elif isHalved (loop[0], loop[1]) && sheet.Parts[0].Length = 0 then
            sheet.Parts[0] <- Array.map (partOf sheet) quarters

module internal Sheet =
    /// Whether a loop of the sheet's corners turns the same way as the sheet.
    let turnsLike (loop: int[]) (sheet: Sheet) : bool =
        loop[(Array.IndexOf(loop, sheet.Loop[0]) + 1) % loop.Length] = sheet.Loop[1]
