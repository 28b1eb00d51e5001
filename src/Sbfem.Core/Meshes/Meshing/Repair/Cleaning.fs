namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Makes every cell a closed, outward-turning surface with some volume, and drops those that are given twice.
module internal Cleaning =
    /// Zero when every edge (in 2D, every vertex) is passed once in each direction.
    let private gap (loop: ReadOnlySpan<int>) : int64 =
        let mutable sum = 0L

        if loop.Length = 2 then
            sum <- Hash.mix (int64 loop[0]) - Hash.mix (int64 loop[1])
        else
            for i in 0 .. loop.Length - 1 do
                let a, b = loop[i], loop[if i + 1 = loop.Length then 0 else i + 1]
                sum <- sum + (if a < b then Hash.mix (Hash.pair a b) else -Hash.mix(Hash.pair a b))

        sum

    let private isClosed (faces: Face[]) : bool =
        faces |> Array.fold (fun sum face -> sum + gap (ReadOnlySpan face.Loop)) 0L = 0L

    /// The signed measure of the cone from `origin` over a face.
    let private cone (points: Point[]) (origin: Point) (loop: ReadOnlySpan<int>) : float =
        let first = points[loop[0]] - origin
        let mutable sum = if loop.Length = 2 then first.Cross(points[loop[1]] - origin).Z / 2.0 else 0.0

        for i in 2 .. loop.Length - 1 do
            sum <- sum + first.Dot((points[loop[i - 1]] - origin).Cross(points[loop[i]] - origin)) / 6.0

        // A warped quadrilateral lies halfway between its two triangulations.
        if loop.Length = 4 then
            let a = points[loop[0]]
            sum <- sum + (points[loop[1]] - a).Dot((points[loop[2]] - a).Cross(points[loop[3]] - a)) / -12.0

        sum

    /// Drops repeats of a vertex, and spikes a, b, a.
    let private withoutRepeats (dimension: int) (face: Face) : Face option =
        let rec tidy (loop: int[]) =
            let n = loop.Length

            match
                Seq.init n id
                |> Seq.tryFind (fun i ->
                    loop[i] = loop[(i + 1) % n] || (dimension = 3 && loop[(i + n - 1) % n] = loop[(i + 1) % n]))
            with
            | Some i -> tidy (Array.removeAt i loop)
            | None -> loop

        let loop = tidy face.Loop
        if loop.Length >= dimension then Some { face with Loop = loop } else None

    /// Turns the faces of a polyhedron to agree with their neighbours. Vertices that only one of two neighbouring
    /// faces lists are first put into the other.
    let private agreeing (soup: Soup) (given: Face[]) : Face[] =
        let count =
            given
            |> Array.collect (fun face -> Soup.edges face.Loop)
            |> Array.countBy (fun (a, b) -> Hash.pair a b)
            |> dict

        let vertices = given |> Array.collect _.Loop |> Array.distinct

        let between (a: int) (b: int) =
            [| for v in (if count[Hash.pair a b] = 1 then vertices else [||]) do
                   let struct (along, off) = Polygons.project soup.Points[a] soup.Points[b] soup.Points[v]

                   if
                       v <> a
                       && v <> b
                       && along > 0.0
                       && along < 1.0
                       && off < 1e-5 * (soup.Points[b] - soup.Points[a]).Length
                   then
                       along, v |]
            |> Array.sort
            |> Array.map snd

        let faces = Array.collect (Soup.insert between) given
        let firstUse = Dictionary<int64, int * bool>()
        // Members 2f and 2f + 1 stand for face f as it is, and reversed.
        let ways = UnionFind(2 * faces.Length)

        for f in 0 .. faces.Length - 1 do
            for a, b in Soup.edges faces[f].Loop do
                if not (firstUse.TryAdd(Hash.pair a b, (f, a < b))) then
                    let other, ascending = firstUse[Hash.pair a b]
                    let clash = if ascending = (a < b) then 1 else 0
                    ways.Union(2 * f, 2 * other + clash)
                    ways.Union(2 * f + 1, 2 * other + 1 - clash)

        faces |> Array.mapi (fun f face -> if ways.Find(2 * f) % 2 = 0 then face else Soup.reversed face)

    /// Whether a closed surface winds round a point, by the sum of its triangles' solid angles (Van Oosterom and Strackee).
    let encloses (points: Point[]) (shell: Face[]) (p: Point) : bool =
        let angles =
            [| for face in shell do
                   let arms = face.Loop |> Array.map (fun v -> (points[v] - p).Unit)

                   for i in 2 .. arms.Length - 1 do
                       let a, b, c = arms[0], arms[i - 1], arms[i]
                       2.0 * atan2 (a.Dot(b.Cross c)) (1.0 + a.Dot b + b.Dot c + c.Dot a) |]

        abs (Array.sum angles) > 2.0 * Math.PI

    /// Turns a cell outward. One of several closed surfaces is in pieces, as a grain that a cut has parted, or hollow.
    let private outward (soup: Soup) (faces: Face[]) : Face[][] =
        let shells = if soup.Dim = 2 then [| faces |] else Soup.shells faces
        let corner (shell: Face[]) = soup.Points[shell[0].Loop[0]]

        let isHollow (i: int) =
            let inside = Polygons.mean (shells[i].[0].Loop |> Array.map (Array.get soup.Points))
            (Indices.where shells.Length (fun j -> j <> i && encloses soup.Points shells[j] inside)).Length % 2 = 1

        let hollow = Array.init shells.Length isHollow

        let turned =
            shells
            |> Array.mapi (fun i shell ->
                let measure =
                    shell |> Array.sumBy (fun face -> cone soup.Points (corner shell) (ReadOnlySpan face.Loop))

                if (measure < 0.0) <> hollow[i] then Array.map Soup.reversed shell else shell)

        if Array.contains true hollow then [| Array.concat turned |] else turned

    let private mend (soup: Soup) (cell: int) : Face[][] =
        let kept = Soup.faces soup cell |> Array.choose (withoutRepeats soup.Dim)
        let faces = if soup.Dim = 2 || isClosed kept then kept else agreeing soup kept
        let box = soup.Box cell

        let cones =
            faces
            |> Array.map (fun face -> cone soup.Points soup.Points[soup.Vertices(cell)[0]] (ReadOnlySpan face.Loop))

        if Array.sumBy abs cones <= (1e-13 * box.Diameter + box.Noise) * pown box.Diameter (soup.Dim - 1) then
            [||]
        elif not (isClosed faces) then
            Code.InvalidCell.Fail
                $"The faces of {soup.Describe cell} do not close. Add the missing face, or mend their vertex lists."
        else
            outward soup faces

    /// Turns inside-out cells round, in place, and gives the cells that need more than that.
    let private screen (work: Work) (soup: Soup) : int[] =
        Bulk.where work soup.Count (fun cell ->
            let origin = soup.Points[soup.Vertices(cell)[0]]
            let mutable sum = 0L
            let mutable measure = 0.0
            let mutable reach = 0.0
            let mutable repeats = false

            for f in soup.CellStart[cell] .. soup.CellStart[cell + 1] - 1 do
                let loop = soup.Faces.Span f
                let far = soup.Points[loop[1]] - origin
                sum <- sum + gap loop
                measure <- measure + cone soup.Points origin loop
                reach <- Double.MaxNative(reach, far.Dot far)

                for i in 0 .. loop.Length - 1 do
                    for j in i + 1 .. loop.Length - 1 do
                        repeats <- repeats || loop[i] = loop[j]

            if measure < 0.0 then
                for f in soup.CellStart[cell] .. soup.CellStart[cell + 1] - 1 do
                    Array.Reverse(soup.Faces.Items, soup.Faces.Start[f], soup.Faces.Length f)

            repeats || sum <> 0L || abs measure <= 1e-6 * (if soup.Dim = 2 then reach else reach * sqrt reach))

    let private dropRepeatedCells (work: Work) (soup: Soup) : Soup =
        let firsts = Bulk.firsts work (Bulk.init work soup.Count (fun cell -> Soup.key (soup.Vertices cell)))
        let repeats, keeper = Bulk.where work soup.Count (fun cell -> firsts[cell] <> cell), Dictionary<int, int>()

        for cell in repeats do
            keeper[soup.Source[cell]] <- soup.Source[firsts[cell]]

        if repeats.Length = 0 then
            soup
        else
            let groups =
                soup.Naming.CellGroups
                |> List.map (fun (name, cells) -> name, cells |> Array.map (fun c -> keeper.GetValueOrDefault(c, c)))

            let pairs = [| for pair in keeper -> soup.Naming.Label pair.Key, soup.Naming.Label pair.Value |]
            let naming = { soup.Naming with CellGroups = groups; Repeats = Array.append soup.Naming.Repeats pairs }

            { Soup.rewrite soup repeats (fun _ -> [||]) with Naming = naming }
                .Note(
                    Code.CellsDropped.Warn
                        $"""Dropped {Show.plural repeats.Length "repeated cell"}, such as {soup.Describe repeats[0]}; their groups were kept."""
                )

    /// Takes over the soup's arrays.
    let clean (work: Work) (soup: Soup) : Soup =
        let suspects = screen work soup
        let pieces = suspects |> Array.map (fun cell -> cell, mend soup cell) |> dict
        let mended = Soup.rewrite soup suspects (fun cell -> pieces[cell])
        let flat = pieces.Values |> Seq.filter Array.isEmpty |> Seq.length

        let collapsed =
            suspects
            |> Array.filter (fun c ->
                Soup.faces soup c |> Array.exists (fun face -> withoutRepeats soup.Dim face <> Some face))

        if mended.Count = 0 then
            Code.NoCells.Fail "No cell has any area or volume. Check the coordinates and the cells' point numbers."

        [ if collapsed.Length > 0 then
              Code.EdgesCollapsed.Warn
                  $"""Took collapsed edges out of {Show.plural collapsed.Length "cell"}, such as {soup.Describe collapsed[0]}."""
          if flat > 0 then
              Code.CellsDropped.Warn $"""Dropped {Show.plural flat "cell"} with no area or volume.""" ]
        |> List.fold (fun (result: Soup) note -> result.Note note) (dropRepeatedCells work mended)
