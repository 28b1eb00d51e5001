namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// Nested loops are body and hole in turn, so a loop that is drawn again would take away the body. This drops such loops.
module internal RepeatedLoops =
    let private indexOf (loops: Contour seq) : ArcIndex =
        ArcIndex(Array.ofSeq loops |> Array.collect _.Arcs |> Array.collect Arc.flatParts)

    let private isOn (index: ArcIndex) (slack: float) (arc: Arc) : bool =
        index.Clearance(arc.At 0.4, slack, fun _ -> true) < slack

    let private liesOn (index: ArcIndex) (slack: float) (own: Contour) : bool =
        own.Arcs |> Array.collect Arc.flatParts |> Array.forall (isOn index slack)

    /// The facets of a loop that stays go by the layers of its copy too.
    let private withNamesOf (copy: Contour) (slack: float) (own: Contour) : Contour =
        let layers = copy.ArcGroups |> List.concat |> List.distinct

        let byLayer =
            [ for layer in layers ->
                  layer,
                  indexOf
                      [ { copy with
                            Arcs =
                                Indices.where copy.Arcs.Length (fun i -> List.contains layer copy.ArcGroups[i])
                                |> Array.map (Array.get copy.Arcs) } ] ]

        let named (arc: Arc) (known: string list) =
            List.distinct (
                known
                @ [ for layer, index in byLayer do
                        if isOn index slack arc then layer ]
            )

        { own with ArcGroups = Array.map2 named own.Arcs own.ArcGroups }

    /// Of loops that lie on each other, the first stays, unless `mayRepeat` allows both. On one layer they may be as far apart
    /// as a gap that is closed. On different layers the space between them may be a coating. Also gives a place where they were apart.
    /// Loops that are evenly apart by more than rounding may be a wall, and are one if their layers are listed.
    let withoutCopies
        (size: float, isListed: bool)
        (mayRepeat: int -> int -> bool)
        (given: Contour[])
        : Contour[] * Point option =
        let loops, isCopy, apart = Array.copy given, Array.zeroCreate<bool> given.Length, ref None
        let areas, boxes = loops |> Array.map (_.Arcs >> Contour.area), loops |> Array.map (_.Arcs >> Contour.box)
        let tree = BoxTree(boxes |> Array.map (fun box -> Box.Empty.With(box.Middle).Grown(0.02 * box.Diameter)))

        let compare (i: int) (j: int) =
            let share = if loops[i].Groups = loops[j].Groups then LooseArcs.WidestGap else 1e-5
            let slack, index = max (1e-6 * size) (min (share * size) (3e-3 * boxes[i].Diameter)), indexOf [ loops[j] ]

            let wall = abs (areas[i] - areas[j]) / (loops[i].Arcs |> Array.collect Arc.flatParts |> Array.sumBy _.Chord)

            if not (liesOn index slack loops[i]) || (wall > 3e-5 * size && isListed) then
                ()
            elif wall > 3e-5 * size then
                Code.UnsupportedFile.Fail
                    $"Two outlines run {Show.rough wall} apart, as at {loops[i].Arcs[0].Start.Show 2}. They may be a thin wall, or one outline that is drawn twice. For a wall, list the layers to take, with the key layers. Otherwise delete one."
            else
                isCopy[i] <- true
                loops[j] <- withNamesOf loops[i] slack loops[j]
                if not (liesOn index (1e-6 * size) loops[i]) then apart.Value <- Some loops[i].Arcs[0].Start

        for i in 0 .. loops.Length - 1 do
            tree.Near(
                boxes[i].Middle,
                0.0,
                fun j ->
                    if
                        j < i
                        && not (isCopy[i] || isCopy[j] || mayRepeat i j)
                        && abs (areas[i] - areas[j]) <= 0.05 * areas[i]
                    then
                        compare i j
            )

        Indices.where loops.Length (fun i -> not isCopy[i]) |> Array.map (Array.get loops), apart.Value

    /// The loops of those within a box that no other of them encloses. They come largest first.
    let private outermost (loops: Contour[]) (within: int[]) : int[] =
        let polygons = within |> Array.map (fun i -> lazy (Contour.polygon loops[i].Arcs))

        Indices.where within.Length (fun k ->
            let inside = Contour.within loops[within[k]].Arcs
            polygons[.. k - 1] |> Array.forall (fun other -> not (Contour.encloses other.Value inside)))
        |> Array.map (Array.get within)

    /// Drops a loop that smaller ones fill, as when a body is drawn together with its parts. Those take its layer too. The
    /// loops come largest first.
    let withoutWholes (size: float) (given: Contour[]) : Contour[] =
        let loops, slack = Array.copy given, 1e-6 * size

        let areas, boxes =
            loops |> Array.map (_.Arcs >> Contour.area),
            loops |> Array.map (fun loop -> (Contour.box loop.Arcs).Grown(0.01 * (Contour.box loop.Arcs).Diameter))

        let tree = BoxTree(loops |> Array.map (_.Arcs >> Contour.box))

        let isWhole (i: int) =
            let near = ResizeArray<int>()

            tree.Visit(
                boxes[i],
                fun j ->
                    if j > i && areas[j] < (1.0 - 1e-6) * areas[i] && boxes[i].Contains boxes[j].Middle then near.Add j
            )

            near.Sort()

            near.Count > 1
            && Seq.sumBy (Array.get areas) near > 0.999 * areas[i]
            && liesOn (indexOf (Seq.map (Array.get loops) near)) slack loops[i]
            && (let polygon = Contour.polygon loops[i].Arcs

                let parts =
                    outermost
                        loops
                        (near.ToArray()
                         |> Array.filter (fun j -> Contour.encloses polygon (Contour.within loops[j].Arcs)))

                let fills = abs (Array.sumBy (Array.get areas) parts - areas[i]) < 1e-4 * areas[i]

                for j in (if fills then parts else [||]) do
                    loops[j] <-
                        { withNamesOf loops[i] slack loops[j] with
                            Groups = List.distinct (loops[j].Groups @ loops[i].Groups) }

                fills)

        Indices.where loops.Length (isWhole >> not) |> Array.map (Array.get loops)
