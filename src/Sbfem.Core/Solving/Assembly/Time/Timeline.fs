namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// A function of time at so many times that none of its pulses lies between two of them.
[<NoEquality; NoComparison>]
type private Record = { TimeFunction: TimeFunction; Times: float[]; Values: float[]; Jumps: float[]; Scale: float }

module private Record =
    /// Searches between two samples: where the bounds of a formula reach far beyond them, and where they differ much.
    let private search
        (timeFunction: TimeFunction)
        (span: float)
        (scale: float)
        (samples: ResizeArray<float * float>, jumps: ResizeArray<float>)
        =
        let rec between (a: float, first: float) (b: float, last: float) =
            let gap, middle = abs (last - first), 0.5 * (a + b)

            let mayHide, mayJump =
                match timeFunction.Bounds |> Option.map (fun bounds -> bounds a b) with
                | Some range -> not (range.Width <= 8.0 * gap + 1e-3 * scale) && b - a > 1e-10 * span, range.Jumps
                | None -> false, gap > 0.02 * scale && timeFunction.Knots.Length = 0

            if b - a < 2e-14 * span then
                if gap > 1e-9 * scale then jumps.Add b
            elif (mayHide || mayJump) && samples.Count < 300_000 then
                let sample = middle, timeFunction.At middle
                between (a, first) sample
                samples.Add sample
                between sample (b, last)

        between

    let private evenly (timeFunction: TimeFunction) (span: float) : (float * float)[] =
        let count =
            if timeFunction.Knots.Length > 0 then 1
            elif timeFunction.Bounds.IsSome then 512
            else 20_000

        let beside =
            [| for a, b in Array.pairwise timeFunction.Knots do
                   if a = b then yield! [ a - 1e-12 * span; a + 1e-12 * span ] |]

        let knots = Array.append timeFunction.Knots beside |> Array.filter (fun time -> time > 0.0 && time < span)

        Array.append (Array.init (count + 1) (fun i -> span * float i / float count)) knots
        |> Array.distinct
        |> Array.sort
        |> Array.map (fun time -> time, timeFunction.At time)

    let private largest (samples: (float * float) seq) : float =
        let values = samples |> Seq.map snd |> Seq.filter Double.IsFinite |> Seq.append [ 0.0 ] |> Array.ofSeq

        if values.Length < 2 then
            0.0
        else
            max (Array.max values[1..] - Array.min values[1..]) (1e-6 * Array.max (Array.map abs values))

    let finite (record: Record) : Record =
        match record.Values |> Array.tryFindIndex (Double.IsFinite >> not) with
        | Some i ->
            Code.NotFinite.Fail
                $"At t = {Show.rough record.Times[i]} a load or a boundary value is not finite. It must be so at all times."
        | None -> record

    /// Functions of time of one field, which share a scale.
    let ofTimeFunctions (work: Work) (span: float) (timeFunctions: TimeFunction[]) : Record[] =
        let first = Bulk.map work timeFunctions (fun timeFunction -> evenly timeFunction span)
        let rough = first |> Array.map largest |> Array.fold max 0.0

        let refine (i: int) =
            let samples, jumps, knots = ResizeArray [ first[i][0] ], ResizeArray<float>(), timeFunctions[i].Knots

            for a, b in Array.pairwise first[i] do
                search timeFunctions[i] span rough (samples, jumps) a b
                samples.Add b

            jumps.AddRange(
                Array.pairwise knots |> Array.filter (fun (a, b) -> a = b && a > 0.0 && a < span) |> Array.map fst
            )

            samples.ToArray(), jumps.ToArray()

        let found = Bulk.map work [| 0 .. timeFunctions.Length - 1 |] refine
        let scale = found |> Array.map (fst >> largest) |> Array.fold max 0.0

        Array.map2
            (fun timeFunction (samples, jumps) ->
                { TimeFunction = timeFunction
                  Times = Array.map fst samples
                  Values = Array.map snd samples
                  Jumps = jumps
                  Scale = scale })
            timeFunctions
            found

/// When the loads of a problem jump, and how long a step may be that is to see all that they do.
[<Sealed>]
type internal Timeline(work: Work, setup: Setup, span: float) =
    static let nodes = Gauss.lobatto 4

    /// A field that does not separate is watched at some of the places where it acts.
    let placesOf (variation: TimeVariation) : Point[] =
        let mesh, isOwn =
            setup.Mesh, TimeField.find >> Option.exists (fun timed -> obj.ReferenceEquals(timed, variation))

        let sources = setup.Materials.Sources |> Array.map (Array.exists isOwn)

        let cells =
            Indices.where mesh.CellCount (fun cell ->
                setup.Materials.SourceOf[cell] >= 0 && sources[setup.Materials.SourceOf[cell]])

        let facets =
            setup.FacetsWithConditions
            |> Array.filter (setup.Conditions >> Seq.collect _.VaryingFields >> Seq.exists isOwn)

        let ofAll (own: Point[]) =
            let all = mesh.Whole.Concat own
            PeakSearch.spread 24 [| 0 .. all.Length - 1 |] |> Array.map (Array.get all)

        if mesh.Whole.Any(facets.Length > 0) then
            PeakSearch.spread 24 facets |> Array.map (fun f -> mesh.Facet(f).Middle.At) |> ofAll
        else
            PeakSearch.spread 24 (if mesh.Whole.Any(cells.Length > 0) then cells else [| 0 .. mesh.CellCount - 1 |])
            |> Array.map (Array.get mesh.Centroids)
            |> ofAll
            |> Array.append (mesh.Whole.First(Some(Array.truncate 8 (Sites.allPoints setup.Spots))).Value)

    let records =
        let variations = LoadChange.fieldsOf setup.Problem |> List.choose TimeField.find

        let timeFunctions =
            variations
            |> List.collect (fun variation -> variation.Terms |> Option.fold (fun _ -> List.map fst) variation.Switches)

        [| for timeFunction in List.distinctBy _.Key timeFunctions do
               yield! Record.ofTimeFunctions work span [| timeFunction |] |> Array.map Record.finite
           for variation in variations |> List.filter _.Terms.IsNone do
               yield! Record.ofTimeFunctions work span (Array.map variation.Through (placesOf variation)) |]

    let inOrder (times: float[]) : float[] =
        let sorted =
            times |> Array.filter (fun time -> time > 1e-11 * span && time < span * (1.0 + 1e-11)) |> Array.sort

        sorted
        |> Array.indexed
        |> Array.filter (fun (i, time) -> i = 0 || time - sorted[i - 1] > 1e-11 * span)
        |> Array.map snd

    let knots = inOrder (records |> Array.collect _.TimeFunction.Knots)

    /// The greatest magnitude up to each sample.
    let peaks =
        records
        |> Array.map (fun record ->
            Array.scan
                (fun most value -> if Double.IsFinite value then max most (abs value) else most)
                0.0
                record.Values)

    member val Jumps: float[] = inOrder (records |> Array.collect _.Jumps)

    /// Whether no load varies in time.
    member _.IsSteady: bool = records.Length = 0

    /// The last jump before a time, or else the start.
    member timeline.JumpBefore(time: float) : float =
        timeline.Jumps |> Array.fold (fun latest jump -> if jump < time then jump else latest) 0.0

    /// The times of the rows of tables.
    member _.Knots: float[] = knots

    /// Whether one of those lies from one time on, and before another.
    member _.HasKnot(first: float, last: float) : bool =
        Array.tryItem (TimeFunction.placeOf knots first) knots |> Option.exists (fun knot -> knot < last)

    /// By what share of its range a load departs, within a step, from the polynomial through so many times in it.
    member _.Miss(first: float, last: float, points: int) : float =
        let at = if points = nodes.Length then nodes else Gauss.lobatto (points - 1)
        let mutable most = 0.0

        for record in records do
            let from, until = TimeFunction.placeOf record.Times first, TimeFunction.placeOf record.Times last

            let known =
                if until > from then
                    at |> Array.map (fun s -> record.TimeFunction.At(first + s * (last - first)))
                else
                    [||]

            for i in from .. until - 1 do
                let shapes = Quadrature.lagrange at ((record.Times[i] - first) / (last - first))

                let miss =
                    Array.fold2 (fun sum (shape: Point) value -> sum + shape.X * value) -record.Values[i] shapes known

                if abs miss > most * record.Scale && record.Scale > 0.0 then most <- abs miss / record.Scale

        most

    /// The greatest share of its peak that any load has reached by some time.
    member _.Reached(time: float) : float =
        Array.fold2
            (fun most (record: Record) (own: float[]) ->
                max
                    most
                    (max own[TimeFunction.placeOf record.Times time] (abs (record.TimeFunction.At time))
                     / (max (Array.last own) record.Scale + 1e-300)))
            (if records.Length = 0 then 1.0 else 0.0)
            records
            peaks

module internal Timeline =
    /// Gives each field that varies in time its mean over some uneven times and over those at which any
    /// load peaks. So it is zero only if the field always is, and two fields have the same only if they are equal.
    let withMeans (work: Work) (span: float) (problem: Problem) : Problem =
        let timeFunctions =
            LoadChange.fieldsOf problem
            |> List.choose TimeField.find
            |> List.choose _.Terms
            |> List.concat
            |> List.map fst

        let peakOf (timeFunction: TimeFunction) =
            let record = (Record.ofTimeFunctions work span [| timeFunction |])[0]

            Array.zip record.Times record.Values
            |> Array.maxBy (fun (_, value) -> if Double.IsFinite value then abs value else 0.0)
            |> fst

        let times =
            Array.append
                (Array.init 5 (fun i -> 0.2 * span * (float i + Hash.unit (int64 i + 1L))))
                (timeFunctions |> List.distinctBy _.Key |> List.map peakOf |> Array.ofList)

        let meanOf (variation: TimeVariation) =
            let terms =
                match variation.Terms with
                | Some terms -> [| for timeFunction, shape in terms -> Array.averageBy timeFunction.At times, shape |]
                | None -> [| for time in times -> 1.0 / float times.Length, variation.At time |]

            match terms |> Array.map (fun (weight, shape) -> Field.constant shape |> Option.map ((*) weight)) with
            | values when Array.forall Option.isSome values -> Field.Constant(Array.sumBy Option.get values)
            | _ when SolutionField.depends (Field.Timed variation) ->
                terms
                |> Array.map (fun (weight, shape) -> TimeField.scale weight shape)
                |> Array.reduce FieldAlgebra.sum
            | _ ->
                Field.Function(fun point ->
                    terms |> Array.sumBy (fun (weight, shape) -> weight * Field.valueAt shape point))

        let change (field: Field) =
            TimeField.find field
            |> Option.fold (fun _ timed -> Field.Timed { timed with Mean = Some(meanOf timed) }) field

        LoadChange.apply (LoadChange.all change) problem
