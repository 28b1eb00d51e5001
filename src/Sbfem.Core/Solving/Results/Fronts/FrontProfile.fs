namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// The mean of K under one hat function, or under a copy of one beyond a plane of symmetry or the start of a loop.
[<NoEquality; NoComparison>]
type private HatMean =
    {
        Hat: int
        /// The distances along the front at which it is taken, with weights that add up to 1.
        Samples: (float * float)[]
        Middle: float
        /// What K3 is multiplied by, since that is odd about a plane of symmetry.
        Parity: float
    }

/// K at one point of a front, as a sum of the means of some hats. Each has a weight for each mode.
[<NoEquality; NoComparison>]
type internal FrontFit =
    {
        Weights: (int * Point)[]
        /// The length of front from the first of those hats to the last.
        Span: float
    }

    static member Times(a: Point, b: Point) : Point = Point(a.X * b.X, a.Y * b.Y, a.Z * b.Z)

    member fit.Of(means: Point[]) : Point =
        fit.Weights |> Array.sumBy (fun (hat, weight) -> FrontFit.Times(weight, means[hat]))

/// K along a front, from its means under the hat functions: at each vertex, a polynomial that fits the nearest means.
[<Sealed>]
type internal FrontProfile(tube: FrontTube) =
    let line, parameters, count = tube.Front.Line, tube.Parameters, tube.Vertices.Length
    let valid, length = Indices.where count (fun j -> tube.Advances tube.Vertices[j]), line.Length
    let isMirror (j: int) : bool = (if j = 0 then fst else snd) tube.Front.Mirrors

    let parameterAt (j: int) : float =
        parameters[(j + count) % count] + float line.Count * floor (float j / float count)

    /// The points of a hat, each with its distance along the front and the integrals of a unit of K there.
    let rules: (float * Point)[][] =
        let rule = Gauss.legendre 5

        Array.init count (fun j ->
            [| for other in [ j - 1; j + 1 ] do
                   if line.IsClosed || (other >= 0 && other < count) then
                       for share, weight in Array.zip rule.At rule.Weights do
                           let way = parameterAt other - parameters[j]
                           let frame = line.Frame(parameters[j] + share * way)
                           let advance = (1.0 - share) * frame.Ahead.Dot(tube.Ahead tube.Vertices[j])

                           line.Distance(parameters[j] + share * way),
                           (weight * abs way * frame.Speed * advance) * TipModes.compliances frame.Law |])

    let totals = rules |> Array.map (Array.sumBy snd)

    let means: HatMean[] =
        let mirrored (about: float) (own: HatMean) =
            { own with
                Samples = own.Samples |> Array.map (fun (at, weight) -> 2.0 * about - at, weight)
                Middle = 2.0 * about - own.Middle
                Parity = -own.Parity }

        let plain (j: int) =
            let own =
                { Hat = j
                  Samples = rules[j] |> Array.map (fun (at, weight) -> at, weight.Z / totals[j].Z)
                  Middle = line.Distance parameters[j]
                  Parity = 1.0 }

            if not line.IsClosed && (j = 0 || j = count - 1) then
                { own with
                    Samples =
                        Array.append own.Samples (mirrored own.Middle own).Samples
                        |> Array.map (fun (at, weight) -> at, 0.5 * weight)
                    Parity = 0.0 }
            else
                own

        let all = Array.map plain valid
        let inner = all |> Array.filter (fun own -> own.Parity <> 0.0)

        [| yield! all
           if line.IsClosed then
               yield! Array.map (mirrored 0.0 >> mirrored (0.5 * length)) all
               yield! Array.map (mirrored (0.5 * length) >> mirrored 0.0) all
           if isMirror 0 then yield! Array.map (mirrored 0.0) inner
           if isMirror (count - 1) then yield! Array.map (mirrored length) inner |]
        |> Array.sortBy _.Middle

    /// The ends of the front, or with a plane of symmetry of the front and its image, at which K is not smooth.
    let ends: float list =
        match line.IsClosed, isMirror 0, isMirror (count - 1) with
        | true, _, _
        | _, true, true -> []
        | _, true, _ -> [ -length; length ]
        | _, _, true -> [ 0.0; 2.0 * length ]
        | _ -> [ 0.0; length ]

    /// No K is given nearer to such an end than this share of the front, since its exponent is not 1/2 there. At a corner
    /// it is much further from that than at a free surface.
    let margin: float = if tube.Front.HasCorner then 0.1 else 0.05

    /// Toward such an end K goes with a small power of the distance, which is nearly linear in its logarithm.
    let stretched (at: float) : float =
        match ends with
        | [ first; last ] -> at / (last - first) + 0.2 * log ((at - first) / (last - at))
        | _ -> at / length

    /// The weights of some means about one of them that give K at a distance along the front, by least squares. The error
    /// of a mean falls with the length of its hat.
    let weightsAt (terms: int, width: int) (middle: int) (at: float) : (HatMean * float)[] =
        let n, m = min width means.Length, min terms means.Length
        let own = Array.sub means (Math.Clamp(middle - n / 2, 0, means.Length - n)) n
        let offset (place: float) = stretched place - stretched at
        let scale = (own |> Array.map (_.Middle >> offset >> abs) |> Array.max) + 1e-9

        let trust =
            own |> Array.map (fun mean -> totals[mean.Hat].Z * (1.0 - 0.8 * pown (offset mean.Middle / scale) 2))

        let momentOf (mean: HatMean) (power: int) =
            mean.Samples |> Array.sumBy (fun (place, weight) -> weight * pown (offset place / scale) power)

        let moments = own |> Array.map (momentOf >> Array.init m)

        let gram =
            Mat.Init(
                m,
                m,
                fun a b -> Array.sum (Array.map2 (fun (row: float[]) own -> own * row[a] * row[b]) moments trust)
            )

        let first = (Dense.inverse (Arena 0) gram 0.0).Row(0).ToArray()
        Array.init n (fun j -> own[j], trust[j] * Array.sum (Array.map2 (*) first moments[j]))

    member _.HasValues: bool = valid.Length >= min 3 (count - 1)

    /// The means of K from the integrals of the hats.
    member _.Means(integrals: Point[]) : Point[] =
        Array.map2
            (fun (own: Point) (total: Point) -> Point(own.X / total.X, own.Y / total.Y, own.Z / total.Z))
            integrals
            totals

    /// The parameters at which K is given: the vertices, and points between them. The first and the last lie right at the
    /// margin, so that the highest K does not depend on the mesh.
    member val Stations: float[] =
        let parts, gap = (if count < 8 then 4 else 2), (if ends.IsEmpty then 0.0 else margin * (ends[1] - ends[0]))
        let isClear (u: float) = ends |> List.forall (fun own -> abs (line.Distance u - own) > 1.1 * gap)
        let parameterOf (at: float) = Roots.between (fun u -> line.Distance u - at) 0.0 (float line.Count)

        let between (j: int) =
            Array.init parts (fun k -> parameters[j] + float k / float parts * (parameterAt (j + 1) - parameters[j]))

        [| if List.contains 0.0 ends then parameterOf gap
           yield! Array.collect between [| 0 .. tube.EdgeCount - 1 |] |> Array.filter isClear
           if List.contains length ends then parameterOf (length - gap)
           elif not line.IsClosed then Array.last parameters |]

    /// K at a parameter, by polynomials of so many terms that are fitted to so many means.
    member _.At(terms: int, width: int, u: float) : FrontFit =
        let at = line.Distance u
        let j = Math.Clamp(Array.FindLastIndex(means, fun own -> own.Middle <= at), 0, max 0 (means.Length - 2))
        let next = min (j + 1) (means.Length - 1)
        let share = Math.Clamp((at - means[j].Middle) / (means[next].Middle - means[j].Middle + 1e-300), 0.0, 1.0)

        let used =
            [| for middle, part in [ j, 1.0 - share; next, share ] do
                   for own, weight in weightsAt (terms, width) middle at -> own, part * weight |]

        { Weights = used |> Array.map (fun (own, weight) -> own.Hat, weight * Point(1.0, 1.0, own.Parity))
          Span = (fst (Array.last used)).Middle - (fst used[0]).Middle }
