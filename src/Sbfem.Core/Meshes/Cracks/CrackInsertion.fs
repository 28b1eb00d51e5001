namespace Sbfem.Core.Meshes

open Sbfem.Core

/// What must stay as it is when a solid is meshed anew about its cracks.
[<NoEquality; NoComparison>]
type internal Borders =
    {
        /// Equal for the cells that are alike, and for the boundary facets that are.
        OfCell: int -> int64
        OfFacet: int -> int64
        /// Whether a point must stay a vertex, or on an edge.
        IsPinned: Point -> bool
    }

/// Puts flat cracks into a solid mesh. The cells become tetrahedra, which are refined toward the fronts, cut along each
/// crack's plane and outline, rid of the slivers that this leaves, curved to the fronts, and parted along the cracks.
module internal CrackInsertion =
    /// By how much edges may grow with each unit of distance from a front.
    [<Literal>]
    let private Growth = 1.2

    let private labels (mesh: Mesh) (borders: Borders) : int[] =
        let known = LongMap 64

        Array.init mesh.FacetCount (fun f ->
            let sides = Array.map borders.OfCell (mesh.CellsAt f)

            if sides.Length = 1 || mesh.Tags[f] >= 0 || sides[0] <> sides[1] then
                known.GetOrAdd(
                    Array.fold
                        (fun key own -> key + Hash.mix own)
                        (Hash.mix (Hash.mix (int64 mesh.Tags[f]) + borders.OfFacet f))
                        sides,
                    known.Count
                )
            else
                -1)

    /// Small enough at the fronts, and nearly straight wherever a crack cuts them.
    let private refined (work: Work) (outlines: CrackOutline[]) (sizes: FrontSize[]) (whole: TetMesh) : TetMesh =
        let apply (foci: SizeFocus[]) (isHalved: Tet -> bool) (mesh: TetMesh) =
            let marks = mesh.Tets |> Array.map (fun tet -> { Raise = 0; Halves = isHalved tet; Width = infinity })

            let none =
                { Edges = Set.empty
                  Fronts = Set.empty
                  Touches = Array.zeroCreate mesh.Points.Length
                  Distance = fun _ -> infinity }

            fst (TetRefinement.apply work { TetPlan.None mesh with Marks = marks; Foci = foci } (mesh, none))

        let isBent (tet: Tet) =
            let sag = Tet.sag tet.Shape

            let isCut (outline: CrackOutline) =
                let heights = Array.map outline.Plane.Height tet.Shape[..3]
                Array.min heights < sag && Array.max heights > -sag && CrackCutting.Meets(outline, Tet.box tet)

            tet.IsCurved
            && tet.Shape[4..9] |> Array.exists (fun bend -> bend.Length > 0.05 * Tet.size tet)
            && Array.exists isCut outlines

        let foci =
            sizes
            |> Array.map (fun own -> { At = own.At; Size = 1.5 * own.Size; Reach = 0.0; Order = 1; Along = Point.Zero })

        List.fold (fun mesh _ -> apply [||] isBent mesh) (apply foci (fun _ -> false) whole) [ 1..3 ]

    let private bearing (curves: CrackCurve[]) (sizes: FrontSize[]) (at: Point) : FrontBearing =
        let mutable size = infinity
        let mutable nearest = sizes[0]

        for own in sizes do
            size <- min size (own.Size + Growth * (own.At - at).Length)
            if (own.At - at).Length < (nearest.At - at).Length then nearest <- own

        let foot = nearest.Curve.Nearest at
        let ahead, normal = nearest.Curve.Ahead foot, nearest.Curve.Normal
        let x, y = (at - foot.At).Dot ahead, (at - foot.At).Dot normal

        { Size = size
          Curve = if Point(x, y).Length < 6.0 * nearest.Size then System.Array.IndexOf(curves, nearest.Curve) else -1
          Outward = x * ahead + y * normal
          Across = Point(x, y)
          Along = foot.Way.Unit }

    /// The tetrahedra with the cracks among their faces; or the places where those went wrong. Facet number f + k stands
    /// for crack k, where the solid has f facets. `lengths` are those that the fronts of each crack should have.
    let private attempt
        (work: Work)
        (solid: Mesh, whole: TetMesh, patches: SurfacePatches)
        (labelOf: int -> int, isPinned: Point -> bool)
        (outlines: CrackOutline[], lengths: float[])
        (sizes: FrontSize[])
        : Result<TetMesh, Point[]> =
        let first = refined work outlines sizes whole
        let complex = TetComplex(first, labelOf >> (<=) 0)
        let body = CrackedBody(first, complex, patches, outlines)
        let slack = min (3.0 * solid.Slack) (1e-3 * (sizes |> Array.minBy _.Size).Size)
        let firstCurves = outlines |> Array.scan (fun count own -> count + own.Curves.Length) 0
        let rims = outlines |> Array.mapi (fun k outline -> CrackCutting(body, k, outline, firstCurves[k], slack).Run())

        let astray =
            [| for k, rim in Array.indexed rims do
                   let length = rim |> Array.sumBy (fun (a, b, _) -> (complex.Point a - complex.Point b).Length)

                   for a, _, isOnCurve in rim do
                       if not isOnCurve || abs (length - lengths[k]) > 0.1 * lengths[k] then complex.Point a

                   if rim.Length = 0 && lengths[k] > 0.0 then sizes[0].At |]

        if astray.Length > 0 then
            Error astray
        else
            for a, b in complex.Chords() do
                body.Split(a, b, body.GuideOf(a, b), 0.5 * (complex.Point a + complex.Point b)) |> ignore

            let isOld (v: int) = v < whole.Points.Length
            let isTouched (v: int) = complex.Link [| v |] |> Array.exists (isOld >> not)
            let onCrack (v: int) = complex.Faces [| v |] |> Array.exists (fun (_, label) -> label.Crack >= 0)
            let loose = Array.init whole.Points.Length (fun v -> isTouched v || onCrack v)

            TetImprovement(work, body, bearing (outlines |> Array.collect _.Curves) sizes, isPinned)
                .Run(fun v -> not (isOld v) || loose[v])

            Ok(body.Build(fun label -> if label.Crack >= 0 then solid.FacetCount + label.Crack else label.Facet))

    /// The mesh of those tetrahedra, unfolded and with the cracks open; or the places where they stay folded.
    let private opened
        (work: Work)
        (solid: Mesh, patches: SurfacePatches)
        (outlines: CrackOutline[])
        (folded: Box[])
        (tets: TetMesh)
        : Result<Mesh, Point[]> =
        let naming, firstTag = solid.Naming, solid.Naming.TagGroups.Length

        let tagged =
            { solid with
                Tags = Array.append solid.Tags (Array.init outlines.Length ((+) firstTag))
                Naming =
                    { naming with
                        KeepsFacets = true
                        TagGroups = Array.append naming.TagGroups (outlines |> Array.map (fun own -> [ own.Name ]))
                        Cracks =
                            naming.Cracks @ [ for k, own in Array.indexed outlines -> firstTag + k, own.Plane.Normal ] } }

        let closed = TetExport.edited work tagged tets

        let labelOf (f: int) =
            let own = closed.FacetOrigin[f] in if own >= 0 && own < solid.FacetCount then patches.PatchOf own else own

        let mended = Untangling.mended work closed.Mesh labelOf
        let middleOf (tet: Tet) = Polygons.mean tet.Shape[..3]
        let isInsideOut (tet: Tet) = tet.Sense * (Jacobian.Straight tet.Shape).Determinant <= 0.0 && not tet.IsCurved

        match
            Array.append
                (Array.filter isInsideOut tets.Tets)
                (mended.Tets |> Array.filter (fun tet -> Untangling.quality tet < 0.03))
            |> Array.map middleOf
            |> Array.filter (fun at -> not (folded |> Array.exists _.Contains(at)))
        with
        | [||] ->
            let mesh = (TetExport.edited work closed.Mesh mended).Mesh

            Ok
                (Editing.cut
                    mesh
                    (Indices.where mesh.FacetCount (fun f -> mesh.Tags[f] >= firstTag && not (mesh.IsBoundary f))))
                    .Mesh
        | places -> Error places

    let insert (work: Work) (borders: Borders) (outlines: CrackOutline[]) (given: Mesh) : Mesh =
        work.Report("cracks", 0.0)
        let givenLabels = labels given borders
        let export = TetExport.edited work given (Untangling.tetrahedra work given (Array.get givenLabels))

        let solid, labelOf =
            export.Mesh, fun (f: int) -> if export.FacetOrigin[f] < 0 then -1 else givenLabels[export.FacetOrigin[f]]

        let whole, patches = TetDraft(solid, (fun _ -> -1)).Build(), SurfacePatches(solid, labelOf)
        let sizing = FrontSizes(whole.Roots, solid.Slack)
        let fronts = outlines |> Array.map (_.Curves >> Array.collect sizing.Along)

        for outline, own in Array.zip outlines fronts do
            let isCut (tet: Tet) =
                let heights, middle = Array.map outline.Plane.Height tet.Shape[..3], Polygons.mean tet.Shape[..3]

                Array.min heights < solid.Slack
                && Array.max heights > solid.Slack
                && outline.Covers(middle - outline.Plane.Height middle * outline.Plane.Normal)

            if own.Length = 0 && Array.exists isCut whole.Tets then
                Code.OutsideBody.At(outline.Title).Fail
                    "The crack cuts right through the body, and so has no front. Make it smaller."
            elif own.Length = 0 then
                Code.OutsideBody.At(outline.Title).Fail
                    $"The crack misses the body, whose box reaches from {given.Extent.Min.Show 3} to {given.Extent.Max.Show 3}; or it is too small to be meshed in that. Change its place or its size."

        let folded = whole.Tets |> Array.filter (fun tet -> Untangling.quality tet < 0.03) |> Array.map Tet.box

        let rec retry (left: int) (sizes: FrontSize[]) =
            let found =
                attempt
                    work
                    (solid, whole, patches)
                    (labelOf, borders.IsPinned)
                    (outlines, fronts |> Array.map (Array.sumBy _.Length))
                    sizes
                |> Result.bind (opened work (solid, patches) outlines folded)

            match found with
            | Ok mesh -> mesh
            | Error places when left = 0 ->
                Code.MeshingFailed.At(outlines[0].Title).Fail
                    $"No sound cells could be made about the crack near {places[0].Show 3}, where it may graze a surface or another crack. Move it a little, or change its size."
            | Error places ->
                let finer (at: Point) =
                    let nearest = sizes |> Array.minBy (fun own -> (own.At - at).Length)
                    { nearest with At = at; Size = 0.55 * (nearest.Size + 0.5 * (nearest.At - at).Length) }

                retry
                    (left - 1)
                    (Array.append
                        (sizes |> Array.map (fun own -> { own with Size = 0.93 * own.Size }))
                        (Array.map finer places))

        retry 5 (Array.concat fronts |> Array.collect _.Sizes)
