namespace Sbfem.Core.Formats

open System
open Sbfem.Core

/// Reads and generates the nodes of one scope, in the order of the deck.
[<Sealed>]
type internal DeckNodes(model: DeckModel, scope: Scope) =
    let nodes, points = scope.Nodes, ResizeArray<Point>()
    let mutable toGlobal: Point -> Point = id
    let mutable generated = 0.0
    do nodes.First <- model.Draft.PointCount

    let define (line: DeckLine) (label: int64) (at: Point) : int =
        let node = nodes.Claim label

        if node - nodes.First = points.Count then
            points.Add at
        elif (points[node - nodes.First] - at).Length > 1e-6 * at.Length then
            model.Note(
                "again",
                line,
                Code.DoubtfulFile.Warn
                    $"node {label} is defined again, at another place. As in Abaqus, the last place counts."
            )

            points[node - nodes.First] <- at

        node

    let pointOf (line: DeckLine) (label: int64) : Point =
        match nodes.Find label with
        | -1 -> Code.UndefinedReference.At(line.Place).Fail $"There is no node {label}. Define it before this line."
        | node -> points[node - nodes.First]

    let allow (line: DeckLine) (count: float) : unit =
        generated <- generated + count

        if generated > float Limits.generatedNodes then
            Code.OverLimit.At(line.Place).Fail
                $"More than {Show.count (float Limits.generatedNodes)} nodes would be generated, which is the limit. Check the counts."

    /// The labels in a set, in its order.
    let labelsIn (line: DeckLine) (name: string) : int64[] =
        let labels = model.Named(scope, _.Nodes, line, name) |> Array.filter nodes.Owns |> Array.map nodes.Label
        if nodes.Sets.ContainsKey name && not nodes.Sets[name].IsSorted then labels else Array.sort labels

    let listed (card: DeckCard) : int[] =
        let rectangular = Frames.rectangular card

        [| for line in card.Lines do
               let fields = line.Fields

               let written = line.Point(fields, 1)
               model.Draft.AsWritten.Add written
               define line (line.Whole fields[0]) (toGlobal (rectangular written)) |]

    /// The arc from a to b about a centre. It turns about `normal` if that is given, and else the short way.
    let arc (line: DeckLine) (a: Point) (b: Point) (centre: Point) (normal: Point) : float -> Point =
        let u, v = a - centre, b - centre
        let axis = (if normal.Length > 0.0 then normal else u.Cross v).Unit

        if not axis.IsFinite || abs (u.Length - v.Length) + abs (axis.Dot u) + abs (axis.Dot v) > 1e-3 * u.Length then
            line.Fail
                "The two nodes do not fix an arc about this centre. They need one radius, and half a circle needs a normal."

        let angle = 180.0 / Math.PI * atan2 (axis.Dot(u.Cross v)) (u.Dot v)
        let whole = if angle > 1e-9 then angle else angle + 360.0
        fun t -> Frames.rotate centre axis (t * whole) (centre + (1.0 + t * (v.Length / u.Length - 1.0)) * u)

    /// *NGEN: evenly along a line, a parabola or an arc between two nodes.
    let alongCurve (card: DeckCard) (line: DeckLine) : int[] =
        let fields = line.Fields
        let first, last, step = line.Whole fields[0], line.Whole(fields, 1, 0L), line.Whole(fields, 2, 1L)
        let a, b, steps = pointOf line first, pointOf line last, abs (last - first) / max 1L (abs step)

        if steps = 0L || steps * max 1L (abs step) <> abs (last - first) then
            line.Fail "The step does not lead from the first node's number to the second's. Mend this line."

        let extra () =
            match line.Whole(fields, 3, 0L) with
            | 0L -> toGlobal (Frames.rectangular card (line.Point(fields, 4)))
            | label -> pointOf line label

        let curve =
            match card.Choice("LINE", [ "L"; "P"; "C" ]) with
            | "L" -> fun (t: float) -> a + t * (b - a)
            | "P" -> fun t -> a + t * (b - a) + 4.0 * t * (1.0 - t) * (extra () - 0.5 * (a + b))
            | "C" -> arc line a b (extra ()) (toGlobal (line.Point(fields, 7)) - toGlobal Point.Zero)
            | other -> card.At.Fail $"There is no LINE={Show.quoted other}. Write C or P, or leave it out."

        allow line (float steps)

        [| nodes.Find first
           for i in 1L .. steps - 1L do
               define line (first + i * ((last - first) / steps)) (curve (float i / float steps))
           nodes.Find last |]

    /// *NFILL: along straight lines between the nodes of two sets. Each interval is the last one over the bias.
    let between (card: DeckCard) (line: DeckLine) : int[] =
        let fields = Array.append line.Fields [| "" |]
        let near, far = labelsIn line fields[0], labelsIn line fields[1]
        let steps, step = line.Whole(fields, 2, 1L), line.Whole(fields, 3, 1L)
        let bias = if card.Has "BIAS" then card.At.Real(card.Parameter "BIAS") else 1.0

        if steps < 1L || not (bias > 0.0) then
            line.Fail "The number of intervals and the bias must be above zero. Mend them."

        allow line (float steps * float (max 1 near.Length))
        let lengths = Array.init (int steps) (fun i -> pown bias -(if card.Has "TWOSTEP" then i / 2 else i))
        let reached = Array.scan (+) 0.0 lengths

        [| for first, last in Seq.zip near far do
               let a, b = pointOf line first, pointOf line last
               nodes.Find first

               for i in 1 .. int steps - 1 do
                   define line (first + int64 i * step) (a + (reached[i] / Array.last reached) * (b - a))

               nodes.Find last |]

    /// *NCOPY: a set shifted and turned, perhaps many times, or reflected.
    let copied (card: DeckCard) : int[] =
        let line, old = card.At, labelsIn card.At (card.Parameter "OLDSET")
        let change = line.Whole(card.Parameter "CHANGENUMBER")
        let copies = if card.Has "MULTIPLE" then line.Whole(card.Parameter "MULTIPLE") else 1L
        allow line (float (abs copies) * float (max 1 old.Length))

        if nodes.Sets.ContainsKey(card.Parameter "OLDSET") then
            nodes.Set(card.Parameter "NEWSET").IsSorted <- nodes.Sets[card.Parameter "OLDSET"].IsSorted

        [| for copy in 1L .. copies do
               let move = if card.Has "REFLECT" then Frames.reflection card else Frames.motion card (int copy)

               for label in old do
                   define line (label + copy * change) (move (pointOf line label)) |]

    member _.Read(card: DeckCard) : unit =
        let unsupported (what: string) =
            Code.UnsupportedFile.At(card.At.Place).Fail
                $"{what} is not supported. Write the deck with these nodes listed, as Abaqus/CAE does."

        match card.Keyword with
        | "SYSTEM" -> toGlobal <- Frames.system card
        | "NODE" -> nodes.AddTo(card.Parameter "NSET", listed card)
        | "NMAP" -> unsupported "*NMAP"
        | "NFILL" when card.Has "SINGULAR" -> unsupported "*NFILL with SINGULAR"
        | "NCOPY" when card.Has "POLE" -> unsupported "*NCOPY with POLE"
        | "NGEN" -> nodes.AddTo(card.Parameter "NSET", Array.collect (alongCurve card) (card.Lines.ToArray()))
        | "NFILL" ->
            for line in card.Lines do
                nodes.AddTo(card.Parameter "NSET", between card line)
        | "NCOPY" -> nodes.AddTo(card.Parameter "NEWSET", copied card)
        | _ -> ()

    /// Hands the nodes to the draft, where their instance puts them.
    member _.Finish(place: Point -> Point) : unit =
        for point in points do
            model.Draft.AddPoint(place point) |> ignore
