namespace Sbfem.Core.Solving

open System
open Sbfem.Core

/// The heat that a capacity which depends on u takes up, beyond what it would if it kept its value at some level:
/// ∫ (ratio - 1) du from that level on. Stepping in this, and not in the capacity, keeps the heat however sharp a peak is.
/// `fields` are the factors of the capacity that depend on u, and on nothing else.
[<Sealed>]
type internal Enthalpy(fields: Field[], level: float) =
    let product (values: float[]) : float[] =
        fields
        |> Array.map (fun field -> SolutionField.uncheckedValues field 0.0 ([||], values))
        |> Array.reduce (Array.map2 (*))

    let atLevel = (product [| level |])[0]
    let ratioAt (u: float) : float = (product [| u |])[0] / atLevel

    /// Any number in a formula may be where it bends or jumps.
    let knots = fields |> Array.collect (SolutionField.formulas >> List.map _.Numbers >> Array.concat)

    /// Stretch i on one side of the level begins at this distance from it.
    let startOf (i: int) : float = Math.ScaleB(1.0, i) - 1.0

    /// The distances in one stretch, the ratios there, and the integrals up to there. The ratio is linear between them.
    let tabulate (sense: float) (i: int) (before: float) : float[] * float[] * float[] =
        let first, last = startOf i, startOf (i + 1)
        let sample (distance: float) = distance, ratioAt (level + sense * distance)

        let own =
            knots |> Array.map (fun knot -> sense * (knot - level)) |> Array.filter (fun at -> at > first && at < last)

        let coarse =
            Array.append own (Array.init 33 (fun j -> first + (last - first) * float j / 32.0))
            |> Array.distinct
            |> Array.sort
            |> Array.map sample

        let found = ResizeArray [ coarse[0] ]

        let rec divide (a: float, atA: float) (b: float, atB: float) =
            let middle = sample (0.5 * (a + b))

            if
                abs (snd middle - 0.5 * (atA + atB)) > 1e-7 * (abs atA + abs atB)
                && b - a > 1e-9 * last
                && found.Count < 100_000
            then
                divide (a, atA) middle
                divide middle (b, atB)
            else
                found.Add((b, atB))

        Array.pairwise coarse |> Array.iter (fun (a, b) -> divide a b)
        let distances, ratios = Array.unzip (found.ToArray())

        distances,
        ratios,
        Array.pairwise (found.ToArray())
        |> Array.scan (fun sum ((a, atA), (b, atB)) -> sum + (b - a) * (0.5 * (atA + atB) - 1.0)) before

    let stretches: Lazy<float[] * float[] * float[]>[][] =
        [| for sense in [ -1.0; 1.0 ] ->
               let all = Array.zeroCreate<Lazy<float[] * float[] * float[]>> 60

               for i in 0 .. all.Length - 1 do
                   all[i] <-
                       lazy
                           (tabulate
                               sense
                               i
                               (if i = 0 then 0.0 else let _, _, sums = all[i - 1].Value in Array.last sums))

               all |]

    /// The integral up to u, and the ratio there. Either is not finite where the capacity is not.
    member _.At(u: float) : struct (float * float) =
        let distance = abs (u - level)

        if distance < 1e17 then
            let distances, ratios, sums = (stretches[if u < level then 0 else 1][Math.ILogB(distance + 1.0)]).Value
            let found = Array.BinarySearch(distances, distance)
            let j = Math.Clamp((if found < 0 then ~~~found - 1 else found), 0, distances.Length - 2)
            let step = distance - distances[j]
            let ratio = ratios[j] + (ratios[j + 1] - ratios[j]) * step / (distances[j + 1] - distances[j])
            struct (Math.CopySign(1.0, u - level) * (sums[j] + step * (0.5 * (ratios[j] + ratio) - 1.0)), ratio)
        else
            struct (nan, nan)
