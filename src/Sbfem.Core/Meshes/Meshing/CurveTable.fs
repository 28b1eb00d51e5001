namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Looks up the bulges of a soup's faces.
[<Sealed>]
type internal CurveTable(soup: Soup) =
    let index = LongMap soup.Curves.Length
    do soup.Curves |> Array.iteri (fun i (loop, _) -> index.GetOrAdd(Soup.keyOf loop, i) |> ignore)

    /// Most faces have no vertex on a curve, and need no search.
    let onCurve = Array.zeroCreate<bool>(if soup.Curves.Length = 0 then 0 else soup.Points.Length)

    do
        for loop, _ in soup.Curves do
            for v in loop do
                onCurve[v] <- true

    let hasFaces = soup.Curves |> Array.exists (fun (loop, _) -> loop.Length > 2)

    let findEdge (a: int) (b: int) : int =
        if max a b < onCurve.Length && onCurve[a] && onCurve[b] then index.Find(Soup.edgeKey a b) else -1

    /// A face's own bulges, for its vertices in another order.
    let turned (loop: int[]) (given: int[], own: Point[]) : Point[] =
        if own.Length = 1 || loop = given then
            own
        else
            let n, reference = loop.Length, Facet.referenceCorners loop.Length
            let part, bulges = loop |> Array.map (fun v -> reference[Array.IndexOf(given, v)]), Bulges.join n [||] own

            Bulges.through Spacing.Lobatto n (Bulges.faceDegree n own.Length) 0.0 (fun _ ->
                Facet.within part >> Bulges.offset n bulges)

    let room (bulges: Point[]) (count: int) : Point[] =
        if bulges.Length >= count then
            bulges
        else
            let longer = Array.zeroCreate count
            Array.Copy(bulges, longer, bulges.Length)
            longer

    member _.Bulges(loop: ReadOnlySpan<int>) : Point[] =
        let n = loop.Length
        let mutable bulges = Facet.straight

        if soup.Curves.Length > 0 && n <= 4 then
            let face = if hasFaces && n > 2 then index.Find(Soup.key loop) else -1
            if face >= 0 then bulges <- Bulges.join n [||] (turned (loop.ToArray()) soup.Curves[face])

            for e in 0 .. Bulges.edgeCount n - 1 do
                let found = findEdge loop[e] loop[(e + 1) % n]

                if found >= 0 then
                    let ends, own = soup.Curves[found]
                    bulges <- room bulges (Bulges.count n (own.Length + 1))

                    for i in 0 .. own.Length - 1 do
                        bulges[Bulges.place n e i] <- if i % 2 = 1 && ends[0] <> loop[e] then -own[i] else own[i]

        bulges
