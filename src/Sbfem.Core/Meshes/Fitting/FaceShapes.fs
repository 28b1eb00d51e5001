namespace Sbfem.Core

open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// What kind of surface a face is. In the plane, a straight edge counts as a plane, and an arc as a cylinder.
type FaceKind =
    /// It is flat.
    | Plane = 0
    /// The wall of a round bore or shaft, or a straight fillet.
    | Cylinder = 1
    /// A chamfer or a countersink about an axis.
    | Cone = 2
    /// A part of a ball.
    | Sphere = 3
    /// A fillet or a groove about an axis.
    | Torus = 4
    /// None of those.
    | Other = 5

/// A numbered face of a CAD model, described so that it can be recognised.
[<NoEquality; NoComparison>]
type CadFace =
    {
        /// Its number in the model, which is the name of its group.
        Name: string
        /// What kind of surface it is.
        Kind: FaceKind
        /// Its area, or in the plane its length.
        Area: float
        /// The centre of a sphere or a torus, the point of a cylinder's or a cone's axis beside the centroid, or else the centroid.
        Centre: Point
        /// That of a cylinder, a sphere, or the tube of a torus; and the mean one of a cone.
        Radius: float option
        /// The outward normal of a plane, or the direction of an axis.
        Direction: Point option
        /// Whether a round face curves about the empty side, as a bore does.
        IsHollow: bool
    }

/// Recognises faces by where the lines along their normals meet.
module internal FaceShapes =
    /// The root mean square by which a normal may miss that of the kind.
    [<Literal>]
    let private Close = 8e-3

    /// The unit vector that a symmetric matrix shrinks most. Its largest component is positive.
    let private softest (matrix: Jacobian) : Point =
        let values, vectors = SymmetricEigen.solve (Arena 0) (Mat.Init(3, 3, fun i j -> matrix.Apply(Point.Axis j)[i]))
        let way = Point.Of(vectors.Row(System.Array.IndexOf(values, Array.min values)).ToArray())
        if Array.maxBy abs (way.ToArray 3) < 0.0 then -way else way

    /// A cell that was straightened leaves kinks in its face. The facets away from those tell the kind, if there are enough.
    let private smoothAmong (mesh: Mesh) (behind: int -> int) (facets: int[]) : int[] =
        let normals =
            [| for f in facets do
                   for v, at in Array.zip (mesh.Loops.Copy f) (Facet.referenceCorners (mesh.Loops.Length f)) ->
                       v, mesh.Sense(f, behind f) * mesh.Facet(f).Frame(at.X, at.Y).Normal.Unit |]

        let kinked =
            set
                [ for v, own in Array.groupBy fst normals do
                      if own |> Array.exists (fun (_, normal) -> (normal - snd own[0]).Length > 4.0 * Close) then v ]

        let smooth = facets |> Array.filter (mesh.Loops.Copy >> Array.exists kinked.Contains >> not)
        if 3 * smooth.Length >= facets.Length then smooth else facets

    let private describe (mesh: Mesh) (behind: int -> int) (name: string) (facets: int[]) : CadFace =
        let ruleOn (some: int[]) =
            [| for f in some do
                   let facet = mesh.OutwardFacet(f, behind f)

                   for at, weight in Facet.quadrature facet.Corners (Gauss.legendre 4) ||> Array.zip ->
                       let frame = facet.Frame(at.X, at.Y)
                       frame.At, frame.Normal.Unit, weight * frame.Normal.Length |]

        let whole, rule, areaOf =
            ruleOn facets,
            ruleOn (smoothAmong mesh behind facets),
            Array.sumBy (fun (_: Point, _: Point, weight: float) -> weight)

        let area, sampled = areaOf whole, areaOf rule
        let centroid = (whole |> Array.sumBy (fun (at, _, weight) -> weight * at)) / area

        // Places are measured from the centroid.
        let mean (part: Point -> Point -> Point) =
            (rule |> Array.sumBy (fun (at, normal, weight) -> weight * part (at - centroid) normal)) / sampled

        let average (part: Point -> Point -> float) = (mean (fun x n -> Point(part x n, 0.0))).X
        let fits (miss: Point -> Point -> Point) = average (fun x n -> (miss x n).Length ** 2.0) < Close * Close
        let spread, facing = Jacobian.Of(fun way -> mean (fun _ n -> n.Dot way * n)), mean (fun _ n -> n)

        let other =
            { Name = name
              Kind = FaceKind.Other
              Area = area
              Centre = centroid
              Radius = None
              Direction = None
              IsHollow = false }

        // The normals of a sphere meet in a point, and those of a cylinder do so when seen along its axis.
        let round (kind: FaceKind) (axis: Point) =
            let across (way: Point) = way - axis.Dot way * axis

            let centre =
                (Jacobian.Of(fun way -> way - spread.Apply way)).Solve(mean (fun x n -> across x - n.Dot x * n))

            let radius = average (fun x n -> n.Dot(x - centre))

            if fits (fun x n -> n - across (x - centre) / radius) then
                Some
                    { other with
                        Kind = kind
                        Centre = centroid + centre
                        Radius = Some(abs radius)
                        IsHollow = radius < 0.0
                        Direction = Some axis |> Option.filter (fun own -> own.Length > 0.0 && mesh.Dim = 3) }
            else
                None

        // Those of any surface of revolution meet its axis: a · (x × n) + b · n = 0, where b is the axis's moment about the centroid.
        let revolved () =
            let momentOf (way: Point) = -spread.Solve(mean (fun x n -> x.Cross(n).Dot way * n))

            let axis =
                softest (
                    Jacobian.Of(fun way ->
                        let b = momentOf way in mean (fun x n -> (x.Cross(n).Dot way + b.Dot n) * x.Cross n))
                )

            let foot = axis.Cross(momentOf axis)
            let outward (x: Point) = (x - foot - axis.Dot(x - foot) * axis)

            let profile (x: Point) (n: Point) =
                Point((outward x).Length, axis.Dot x), Point(n.Dot (outward x).Unit, axis.Dot n)

            let place, slope = mean (fun x n -> fst (profile x n)), mean (fun x n -> snd (profile x n))
            let inSpace (x: Point) (own: Point) = own.X * (outward x).Unit + own.Y * axis

            let tube =
                average (fun x n -> let at, way = profile x n in (at - place).Dot(way - slope))
                / average (fun x n -> (snd (profile x n) - slope).Length ** 2.0)

            let middle = place - tube * slope

            if fits (fun x n -> n - inSpace x slope) then
                Some
                    { other with
                        Kind = FaceKind.Cone
                        Centre = centroid + foot
                        Radius = Some place.X
                        Direction = Some axis
                        IsHollow = slope.X < 0.0 }
            elif fits (fun x n -> n - inSpace x (fst (profile x n) - middle) / tube) then
                Some
                    { other with
                        Kind = FaceKind.Torus
                        Centre = centroid + foot + middle.Y * axis
                        Radius = Some(abs tube)
                        Direction = Some axis
                        IsHollow = tube < 0.0 }
            else
                None

        if average (fun _ n -> (n - facing).Length ** 2.0) < 1e-8 then
            { other with Kind = FaceKind.Plane; Direction = Some facing.Unit }
        else
            round FaceKind.Cylinder (softest spread)
            |> Option.orElseWith (fun () -> if mesh.Dim = 3 then round FaceKind.Sphere Point.Zero else None)
            |> Option.orElseWith (fun () -> if mesh.Dim = 3 then revolved () else None)
            |> Option.defaultValue other

    /// Any facets as one face with no name. Of very many, a sample tells the kind.
    let ofFacets (mesh: Mesh) (facets: int[]) : CadFace =
        let every = 1 + facets.Length / 1500
        let face = describe mesh mesh.CellAt "" [| for i in 0..every .. facets.Length - 1 -> facets[i] |]
        let areas = Array.map (Measures.facet mesh) facets

        let centroid =
            Array.sum (Array.map2 (fun f (area: float) -> area * mesh.Facet(f).Middle.At) facets areas)
            / Array.sum areas

        let centre =
            match face.Kind, face.Direction with
            | _ when every = 1 -> face.Centre
            | (FaceKind.Plane | FaceKind.Other), _ -> centroid
            | (FaceKind.Cylinder | FaceKind.Cone), Some axis -> face.Centre + axis.Dot(centroid - face.Centre) * axis
            | _ -> face.Centre

        { face with Area = Array.sum areas; Centre = centre }

    /// The faces of a mesh of a CAD model, by their numbers; none for another mesh.
    let ofModel (mesh: Mesh) : CadFace list =
        let solidOf =
            lazy
                (dict
                    [ for i, (_, cells) in List.indexed mesh.Naming.CellGroups do
                          for cell in cells -> cell, i ])

        // A face is seen from one solid all over, also where others touch parts of it. That solid has the most of its facets.
        let behind (facets: int[]) : int -> int =
            let solidAt (cell: int) = snd (solidOf.Value.TryGetValue mesh.Source[cell])

            let owner =
                lazy
                    (facets
                     |> Array.collect mesh.CellsAt
                     |> Array.countBy solidAt
                     |> Array.minBy (fun (solid, count) -> -count, solid)
                     |> fst)

            fun f ->
                if mesh.IsBoundary f then
                    mesh.CellAt f
                else
                    mesh.CellsAt f |> Array.minBy (fun cell -> solidAt cell <> owner.Value)

        [ for tag, facets in
              Indices.where (if mesh.Naming.CadOrder.IsSome then mesh.FacetCount else 0) (fun f -> mesh.Tags[f] >= 0)
              |> Array.groupBy (Array.get mesh.Tags) do
              for name in mesh.Naming.TagGroups[tag] |> List.filter (String.forall System.Char.IsAsciiDigit) ->
                  name, facets ]
        |> List.groupBy fst
        |> List.sortBy (fun (name, _) -> name.Length, name)
        |> List.map (fun (name, parts) ->
            let facets = Array.concat (List.map snd parts)
            describe mesh (behind facets) name facets)
