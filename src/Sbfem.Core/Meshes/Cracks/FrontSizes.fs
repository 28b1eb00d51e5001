namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A point of a front, and the length that the edges there should have.
[<Struct; NoEquality; NoComparison>]
type internal FrontSize = { At: Point; Size: float; Curve: CrackCurve }

/// A stretch of a crack's outline that runs through the body.
[<NoEquality; NoComparison>]
type internal FrontStretch = { Length: float; Sizes: FrontSize[] }

/// Finds the stretches of a crack's outline that run through a body, and the size of tetrahedra along those.
[<Sealed>]
type internal FrontSizes(roots: Tet[], slack: float) =
    let tree, locator = BoxTree(Array.map Tet.box roots), RootLocator(roots, slack)

    /// A step that cannot pass over a tetrahedron, unless that is a sliver.
    let strides =
        roots
        |> Array.map (fun tet ->
            let size = Tet.size tet
            max (2e-3 * size) (0.3 * abs (Jacobian.Straight tet.Shape).Determinant / (size * size)))

    member _.Contains(point: Point) : bool = locator.Find(point, 0.0).IsSome

    /// A stretch that runs along the surface, with no body ahead of it, is no front.
    member sizes.IsInside(curve: CrackCurve, share: float) : bool =
        let here = curve.At share
        sizes.Contains(here.At + (20.0 * slack) * curve.Ahead here)

    /// The first and the last share of each stretch. One that passes the start of a closed curve ends above 1.
    member sizes.Stretches(curve: CrackCurve) : (float * float)[] =
        let rec shares (low: float, high: float) : float list =
            let a, b, stride = (curve.At low).At, (curve.At high).At, ref infinity

            tree.Visit(
                Box.Empty.With(a).With(b).Grown(0.05 * (b - a).Length),
                fun t -> stride.Value <- min stride.Value strides[t]
            )

            let middle = 0.5 * (low + high)
            if (b - a).Length > stride.Value then shares (low, middle) @ shares (middle, high) else [ middle ]

        let count = max 16 curve.Steps
        let all = Array.ofList (List.collect shares (List.pairwise [ for i in 0..count -> float i / float count ]))
        let isIn = all |> Array.map (fun share -> sizes.IsInside(curve, share))

        let change (i: int) =
            let halve (low: float, high: float) (_: int) =
                let middle = 0.5 * (low + high)
                if sizes.IsInside(curve, middle) = isIn[i - 1] then middle, high else low, middle

            fst (List.fold halve (all[i - 1], all[i]) [ 1..16 ])

        let found =
            [| if isIn[0] then 0.0
               yield! Indices.where all.Length (fun i -> i > 0 && isIn[i] <> isIn[i - 1]) |> Array.map change
               if Array.last isIn then 1.0 |]
            |> Array.chunkBySize 2
            |> Array.map (fun ends -> ends[0], ends[1])

        if curve.IsClosed && found.Length > 1 && isIn[0] && Array.last isIn then
            Array.append found[1 .. found.Length - 2] [| fst (Array.last found), 1.0 + snd found[0] |]
        else
            found

    /// An edge turns by about 25 degrees at most.
    member sizes.Along(curve: CrackCurve) : FrontStretch[] =
        [| for first, last in sizes.Stretches curve do
               let count = 400
               let shares = Array.init (count + 1) (fun i -> first + (last - first) * float i / float count)
               let own = shares |> Array.map (fun share -> if share > 1.0 then share - 1.0 else share)
               let points = own |> Array.map (fun share -> (curve.At share).At)
               let length = Array.pairwise points |> Array.sumBy (fun (a, b) -> (b - a).Length)
               let bends = own |> Array.map (fun share -> min (length / 5.0) (0.42 / curve.Curvature share))

               // K changes along a front about as far from a sharp bend as that is wide.
               let sizeAt (at: Point) =
                   Array.fold2
                       (fun least size (other: Point) -> min least (size + 0.3 * (other - at).Length))
                       infinity
                       bends
                       points

               let all = points |> Array.map (fun at -> { At = at; Curve = curve; Size = sizeAt at })

               if not (curve.IsClosed && last - first > 1.0 - 1e-9) then
                   for i in [ 0; count ] do
                       all[i] <- { all[i] with Size = min all[i].Size (0.06 * length) }

               let thinned (found: FrontSize list) (next: FrontSize) =
                   if (next.At - found.Head.At).Length > 0.4 * min next.Size found.Head.Size then
                       next :: found
                   else
                       found

               if length > 200.0 * slack then
                   { Length = length; Sizes = Array.ofList (Array.last all :: Array.fold thinned [ all[0] ] all) } |]
