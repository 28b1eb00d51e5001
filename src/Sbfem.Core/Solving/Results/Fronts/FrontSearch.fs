namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A smooth stretch of a crack's front, in one material.
[<NoEquality; NoComparison>]
type internal Front =
    {
        Line: FrontLine
        /// Its edges in the first mesh.
        Edges: (int * int)[]
        /// The crack that was put in there, if one was: its place among those, and its name.
        Crack: (int * string) option
        /// Whether the crack lies in a plane of symmetry, with the body on one side.
        IsHalf: bool
        /// Whether its first and its last end meet a plane of symmetry squarely.
        Mirrors: bool * bool
        /// Whether another front goes on from one of its ends.
        HasCorner: bool
        /// The crack's faces there, and the plane of symmetry that goes on from them; see `HotSpots.SurfaceOf`.
        Surfaces: Set<int>
        /// Why it has no K.
        Reason: string option
    }

/// An edge of a front, as one face of the crack has it.
[<NoEquality; NoComparison>]
type private FrontEdge =
    { Side: SkinEdge
      Other: SkinEdge
      Ends: int * int
      At: float -> Point
      IsHalf: bool
      Law: Point -> Point
      Reason: string option }

/// Finds the crack fronts of a solid.
module internal FrontSearch =
    /// A front that turns by more than 8 degrees at a vertex has a corner there.
    [<Literal>]
    let private Straight = 0.99

    let private lawIn (setup: Setup) (cell: int) (at: Point) : Point =
        let media, moduli = LocalMaterial.laws setup cell [| at |]
        Point(1.0 / media[0].ShearModulus moduli[0], media[0].Poisson)

    let private areAlike (a: Point) (b: Point) : bool = abs (a.X - b.X) < 1e-3 * a.X && abs (a.Y - b.Y) < 1e-3

    let private edgesOf (setup: Setup) (spots: HotSpots) (mesh: TetMesh) : FrontEdge[] =
        let facets, locator = spots.Skin.Facets, lazy (TetLocator mesh)
        let middle (side: SkinEdge) = fst (Creases.along facets side 0.5)

        // A support that slides and ends is a crack's ligament only if all of the body lies on one side of it.
        let isBounding (side: SkinEdge) =
            let on = middle side
            setup.Mesh.Points |> Array.forall (fun point -> (point - on.At).Dot on.Normal < 10.0 * setup.Mesh.Slack)

        let edgeOf (side: SkinEdge, other: SkinEdge) =
            let (a, b), at = Creases.ends facets side, (middle side).At

            let tets =
                locator.Value.Around(int a)
                |> Array.map (Array.get mesh.Tets)
                |> Array.filter (fun tet -> Array.contains (int b) tet.Vertices)

            let cells, cubic = tets |> Array.map _.Cell, QuarterPoints.withCubicFront (fun _ -> true) tets[0]
            let corner (v: int64) = TetBasis.corners[System.Array.IndexOf(cubic.Vertices, int v)]

            { Side = side
              Other = other
              Ends = int a, int b
              At = fun share -> Tet.pointAt cubic.Shape ((1.0 - share) * corner a + share * corner b)
              IsHalf = facets[other.Facet].IsMirror
              Law = lawIn setup cells[0]
              Reason =
                if cells |> Array.exists (fun cell -> not (setup.Materials.Medium cell).IsIsotropicSolid) then
                    Some "it lies in an anisotropic material"
                elif
                    cells |> Array.exists (fun cell -> not (areAlike (lawIn setup cells[0] at) (lawIn setup cell at)))
                then
                    Some "it lies on the interface between two materials"
                elif
                    [ side; other ]
                    |> List.exists (fun own ->
                        let face = facets[own.Facet] in
                        face.IsYielding || (face.Held > 0 && (own = side || not face.IsMirror)))
                then
                    Some "a face of the crack has a support or a spring"
                else
                    None }

        let isFront (side: SkinEdge, other: SkinEdge) =
            let f, g = facets[side.Facet], facets[other.Facet]
            let alignment = (middle side).Normal.Dot (middle other).Normal

            not (f.IsInner || g.IsInner)
            && (alignment < -0.9998 || (alignment > 0.9998 && not f.IsMirror && isBounding other))

        let sidesOf (cause: SingularCause) =
            spots.Edges
            |> Array.filter (fun edge -> edge.Cause = cause)
            |> Array.collect _.Stretches
            |> Array.map (Array.map (fun (side, _, _) -> side))

        // On an interface, each face of a crack makes a junction with that.
        let onInterfaces =
            Array.concat (sidesOf SingularCause.Junction)
            |> Array.filter (fun side -> not facets[side.Facet].IsInner)
            |> Array.distinct
            |> Array.groupBy (fun side -> let a, b = Creases.ends facets side in min a b, max a b)
            |> Array.map snd
            |> Array.filter (fun own -> own.Length = 2 && (middle own[0]).Normal.Dot (middle own[1]).Normal < 0.0)

        Array.append (sidesOf SingularCause.Crack) onInterfaces
        |> Array.collect (fun sides -> [| sides[0], sides[1]; sides[1], sides[0] |])
        |> Array.distinct
        |> Array.filter isFront
        |> Array.map edgeOf

    /// The edges that follow one another without a corner, and whether they close.
    let private chains (facets: SkinFacet[]) (edges: FrontEdge[]) : (FrontEdge[] * bool)[] =
        let starting = System.Linq.Enumerable.ToLookup([| 0 .. edges.Length - 1 |], fun i -> fst edges[i].Ends)

        let goesOn (edge: FrontEdge) (other: FrontEdge) =
            let (a, inA), (b, inB) = Creases.along facets edge.Side 1.0, Creases.along facets other.Side 0.0

            inA.Dot inB > Straight
            && a.Normal.Dot b.Normal > Straight
            && (edge.IsHalf, edge.Reason) = (other.IsHalf, other.Reason)
            && (edge.Reason.IsSome || areAlike (edge.Law a.At) (other.Law b.At))

        let next =
            edges |> Array.map (fun edge -> starting[snd edge.Ends] |> Seq.tryFind (Array.get edges >> goesOn edge))

        let followers, isTaken = HashSet(Array.choose id next), Array.zeroCreate<bool> edges.Length

        let follow (current: int option) =
            current
            |> Option.filter (fun i -> not isTaken[i])
            |> Option.map (fun i ->
                isTaken[i] <- true
                i, next[i])

        Array.append (Indices.where edges.Length (followers.Contains >> not)) [| 0 .. edges.Length - 1 |]
        |> Array.map (Some >> Array.unfold follow)
        |> Array.filter (Array.isEmpty >> not)
        |> Array.map (fun own -> Array.map (Array.get edges) own, next[Array.last own] = Some own[0])

    /// In the order of the cracks that were put in, and then of their places. The normal of such a crack is the one that
    /// it was given. That of any other points to where x, y or z grows, by the axis that crosses it most squarely.
    let find (setup: Setup) (spots: HotSpots) (mesh: TetMesh) : Front[] =
        let facets, naming = spots.Skin.Facets, setup.Mesh.Naming

        let crackOf (edge: FrontEdge) =
            naming.Cracks |> List.tryFind (fst >> (=) setup.Mesh.Tags[facets[edge.Side.Facet].Facet])

        let agreement (chain: FrontEdge[], _: bool) =
            let normal = chain |> Array.sumBy (fun edge -> -(fst (Creases.along facets edge.Side 0.5)).Normal)
            crackOf chain[0] |> Option.fold (fun _ (_, given) -> normal.Dot given) (normal.ToArray 3 |> Array.maxBy abs)

        let frontOf (chain: FrontEdge[], isClosed: bool) =
            let along (edge: FrontEdge) (share: float) =
                let here, _ = Creases.along facets edge.Side share
                edge.At share, -here.Normal, edge.Law here.At

            // The stress across a plane of symmetry would leak into K if the front's axes missed that plane at all.
            let squareAt (v: int) (edge: FrontEdge) (share: float) =
                let way = (edge.At(share + 1e-3) - edge.At share).Unit

                facets
                |> Array.filter (fun facet -> not isClosed && facet.IsMirror && Array.contains (int64 v) facet.Corners)
                |> Array.map _.Shape.Middle.Normal.Unit
                |> Array.tryFind (fun normal -> abs (normal.Dot way) > 0.9995)
                |> Option.map (fun normal -> float (sign (normal.Dot way)) * normal)

            let first, last =
                squareAt (fst chain[0].Ends) chain[0] 0.0,
                squareAt (snd (Array.last chain).Ends) (Array.last chain) 0.999

            { Line = FrontLine(Array.map along chain, isClosed, (first, last))
              Edges = chain |> Array.map _.Ends
              HasCorner = false
              Mirrors = first.IsSome, last.IsSome
              Crack =
                crackOf chain[0]
                |> Option.map (fun (tag, _) -> tag - fst naming.Cracks.Head, naming.TagGroups[tag].Head)
              IsHalf = chain[0].IsHalf
              Surfaces =
                Set
                    [ for edge in chain do
                          for side in [ edge.Side; edge.Other ] -> spots.SurfaceOf side.Facet ]
              Reason = chain[0].Reason }

        let placeOf (chain: FrontEdge[], _: bool) =
            let middle =
                Box.Around(chain |> Array.map (fun edge -> (fst (Creases.along facets edge.Side 0.5)).At)).Middle

            crackOf chain[0] |> Option.fold (fun _ -> fst) System.Int32.MaxValue,
            middle.ToArray 3 |> Array.map (fun x -> round (x / (1e3 * setup.Mesh.Slack)))

        let withCorners (fronts: Front[]) =
            let endsOf (front: Front) =
                if front.Line.IsClosed then [||] else [| fst front.Edges[0]; snd (Array.last front.Edges) |]

            let counts = fronts |> Array.collect endsOf |> Array.countBy id |> dict

            fronts
            |> Array.map (fun front -> { front with HasCorner = endsOf front |> Array.exists (fun v -> counts[v] > 1) })

        (if setup.Physics.IsElastic then chains facets (edgesOf setup spots mesh) else [||])
        |> Array.sortBy (agreement >> (~-))
        |> Array.distinctBy (fun (chain, _) -> chain |> Array.map (fun edge -> edge.Ends ||> Soup.edgeKey) |> Array.min)
        |> Array.sortBy placeOf
        |> Array.map frontOf
        |> withCorners
