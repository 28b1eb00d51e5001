namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Trims lines and curves that run a little past the corner that they make, as those of a sketch do.
module internal Overshoots =
    /// The share of an arc that may be cut off at each end. Centre lines cross further from their ends.
    [<Literal>]
    let private Most = 0.15

    /// Where two arcs cross, or where one ends on the other, as the parameters on both.
    let private meetings (slack: float) (a: Arc) (b: Arc) : (float * float) list =
        [ for own, other in Array.allPairs (Arc.flatParts a) (Arc.flatParts b) do
              yield! Crossings.between slack false own other

              for t in [ own.From; own.To ] do
                  let s = Arc.foot other (own.Curve.At t)
                  if (other.Curve.At s - own.Curve.At t).Length <= slack then t, s

              for s in [ other.From; other.To ] do
                  let t = Arc.foot own (other.Curve.At s)
                  if (other.Curve.At s - own.Curve.At t).Length <= slack then t, s ]

    /// Joins free ends whose arcs meet near them. Moves their joints in `places`, and gives the arcs and the new corners.
    /// `isMarked` tells the places that lines are meant to cross in, such as the centres of holes.
    let trim (size: float) (isMarked: Point -> bool) (places: Point[]) (arcs: LooseArc[]) : LooseArc[] * Point list =
        let ends = LooseArcs.endsAt places.Length arcs

        let free =
            Indices.where places.Length (fun joint -> ends.Length joint = 1)
            |> Array.map (fun joint -> ends.Span(joint)[0])

        let tips =
            free
            |> Array.map (fun e ->
                if e % 2 = 0 then arcs[e / 2].Arc.Part(0.0, Most) else arcs[e / 2].Arc.Part(1.0 - Most, 1.0))

        let boxes = tips |> Array.map (fun tip -> (Contour.box [| tip |]).Grown(0.1 * tip.Chord))
        let tree, found = BoxTree boxes, ResizeArray<float * (int * float) * (int * float)>()
        let jointOf (e: int) = if e % 2 = 0 then arcs[e / 2].First else arcs[e / 2].Last

        for i in 0 .. free.Length - 1 do
            tree.Visit(
                boxes[i],
                fun j ->
                    for s, t in (if i < j then meetings (1e-6 * size) tips[i] tips[j] else []) do
                        let at = tips[i].Curve.At s
                        let lost = (places[jointOf free[i]] - at).Length + (places[jointOf free[j]] - at).Length
                        if not (isMarked at) then found.Add((lost, (free[i], s), (free[j], t)))
            )

        let trimmed, taken = Array.copy arcs, HashSet<int>()

        let shorten (joint: int) (e: int, t: float) =
            let own = trimmed[e / 2]

            trimmed[e / 2] <-
                if e % 2 = 0 then
                    { own with Arc = { own.Arc with From = t }; First = joint }
                else
                    { own with Arc = { own.Arc with To = t }; Last = joint }

        trimmed,
        [ for _, (e, s), (other, t) in Seq.sort found do
              if not (taken.Contains e || taken.Contains other) then
                  taken.UnionWith [ e; other ]
                  places[jointOf e] <- arcs[e / 2].Arc.Curve.At s
                  List.iter (shorten (jointOf e)) [ e, s; other, t ]
                  places[jointOf e] ]
