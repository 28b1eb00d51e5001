namespace Sbfem.Core.Model

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Two boundary facets that may press on each other.
[<NoEquality; NoComparison>]
type internal FacetPair =
    {
        /// The problem's contact, or -1 for a crack.
        Contact: int
        /// The pressure is integrated over the slave, and acts along the normal of the master.
        Slave: int
        Master: int
        /// Whether they are the two sides of one facet.
        IsCoincident: bool
        /// Whether the slave belongs to the first part of the contact.
        IsFirst: bool
    }

/// The facets that may press on each other or on a support. Displacements are small, so they are paired once.
[<NoEquality; NoComparison>]
type internal Touching =
    {
        /// The problem's mesh, cut open along its contacts.
        Mesh: Mesh
        Pairs: FacetPair[]
        /// For each facet that has any, the facets opposite, and the least distance between their two parts.
        Partners: IReadOnlyDictionary<int, int[] * float>
        /// The faces of cracks; and those whose other face is their mirror image.
        OnCracks: HashSet<int>
        Mirrored: HashSet<int>
        /// See `TrueSurfaces`.
        Surfaces: Map<int, Quadric>
    }

    /// How far a point of a facet stands out of its true surface, and that surface's outward unit normal.
    member touching.OnSurface(f: int, at: Point, outward: Point) : float * Point =
        match touching.Surfaces.TryFind f with
        | Some quadric ->
            let struct (normal, height) = quadric.Height at
            if normal.Dot outward > 0.0 then height, normal else -height, -normal
        | None -> 0.0, outward

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Touching =
    let private outward (mesh: Mesh) (f: int) : Facet = mesh.OutwardFacet(f, mesh.CellAt f)

    /// The frame of a facet that is nearest to a point, and how far beyond the facet's edges that lies.
    let private footOn (facet: Facet) (point: Point) : Frame * float =
        let at = Mortar.placeIn facet point
        facet.Frame(at.X, at.Y), Facet.overshoot facet.Corners at

    /// The distance from a point of a surface to a facet that faces it, if the point lies over that facet.
    let private gapTo (facet: Facet) (margin: float) (at: Point, normal: Point) : float option =
        match footOn facet at with
        | foot, beyond when beyond <= margin && foot.Normal.Unit.Dot normal < -0.7 ->
            Some((at - foot.At).Dot foot.Normal.Unit)
        | _ -> None

    let private samples (facet: Facet) : (Point * Point)[] =
        [| for i, j in Facet.lattice facet.Corners 2 ->
               let frame = facet.Frame(0.5 * float i, 0.5 * float j) in frame.At, frame.Normal.Unit |]

    let private sizeOf (facet: Facet) : float = (Facet.box facet).Diameter

    /// The least gap between two facets, if they face each other.
    let private gapBetween (a: Facet) (b: Facet) : float option =
        Array.append (Array.choose (gapTo b 0.25) (samples a)) (Array.choose (gapTo a 0.25) (samples b))
        // The far side of a thin part faces away, and lies deep behind.
        |> Array.filter (fun gap -> gap > -0.1 * min (sizeOf a) (sizeOf b))
        |> Array.sort
        |> Array.tryHead

    /// The facets of two lots that face each other within a distance, with their gap.
    let private facing (work: Work) (mesh: Mesh) (reach: float) (first: int[], second: int[]) : (int * int * float)[] =
        let others = Array.map (outward mesh) second
        let tree = BoxTree(Array.map Facet.box others)

        Bulk.map work first (fun f ->
            let own, near = outward mesh f, ResizeArray<int>()
            tree.Visit((Facet.box own).Grown reach, near.Add)

            [| for i in Seq.sort near do
                   if second[i] <> f && own.Middle.Normal.Unit.Dot others[i].Middle.Normal.Unit < 0.0 then
                       for gap in Option.toArray (gapBetween own others[i]) do
                           if gap <= reach then f, second[i], gap |])
        |> Array.concat

    let private areOneFacet (mesh: Mesh) (f: int) (g: int) : bool =
        let a, b = mesh.Facet f, mesh.Facet g
        let isNear (p: Point) (q: Point) = (p - q).Length <= 10.0 * mesh.Extent.Noise + 1e-7 * a.Width

        a.Corners = b.Corners
        && isNear a.Middle.At b.Middle.At
        && Seq.init a.Corners a.Corner |> Seq.forall (fun p -> Seq.init b.Corners b.Corner |> Seq.exists (isNear p))

    /// Those among some boundary facets that are the two sides of one.
    let private coincident (mesh: Mesh) (first: int[], second: int[]) : (int * int)[] =
        let middle (f: int) = mesh.Facet(f).Middle.At
        let tree = BoxTree.OfPoints(Array.map middle second)

        [| for f in first do
               let near = ResizeArray<int>()
               tree.Near(middle f, mesh.Slack, near.Add)

               for i in near do
                   if second[i] <> f && areOneFacet mesh f second[i] then f, second[i] |]

    let private without (taken: (int * int)[]) (facets: int[]) : int[] =
        Array.except (Array.append (Array.map fst taken) (Array.map snd taken)) facets

    /// The two faces of each crack, as pairs of facets; with true for those that are cut alike.
    let crackFaces (work: Work) (mesh: Mesh) (facets: int[]) : (int * int * bool)[] =
        let alike = coincident mesh (facets, facets) |> Array.filter (fun (f, g) -> f < g)
        let rest = without alike facets

        let liesOn (f: int) (g: int) =
            let middle = (outward mesh f).Middle

            gapTo (outward mesh g) 0.25 (middle.At, middle.Normal.Unit)
            |> Option.exists (fun gap -> abs gap < mesh.Slack)

        [| for f, g in alike do
               f, g, true
           for f, g, _ in facing work mesh mesh.Slack (rest, rest) do
               if f < g && (liesOn f g || liesOn g f) then f, g, false |]

    /// The pairs of a contact and their least gap. `isIn` tells the cells of its first part, and of its second.
    let ofParts
        (work: Work)
        (mesh: Mesh)
        (contact: int, facets: int[])
        (isFirst: int -> bool, isSecond: int -> bool)
        : FacetPair[] * float =
        let first, second =
            facets |> Array.filter (mesh.CellAt >> isFirst), facets |> Array.filter (mesh.CellAt >> isSecond)

        let alike = coincident mesh (first, second)

        let size =
            [ first; second ]
            |> List.map (Array.fold (fun (box: Box) f -> box.Joined(Facet.box (mesh.Facet f))) Box.Empty >> _.Diameter)
            |> List.max

        let apart = facing work mesh (0.1 * size) (without alike first, without alike second)

        let least =
            apart |> Array.fold (fun least (_, _, gap) -> min least gap) (if alike.Length > 0 then 0.0 else infinity)

        let near =
            [| for f, g, gap in apart do
                   if gap <= least + 0.04 * size then f, g |]

        // The flatter part gives the normal. Neither rule depends on which part was named first.
        let rank (pick: int * int -> int) =
            let own = Array.map pick near |> Array.distinct |> Array.map mesh.Facet
            let normals = own |> Array.map _.Middle.Normal.Unit

            let spread =
                if own.Length = 0 then
                    0.0
                else
                    (Box.Around normals).Diameter
                    + Array.max (own |> Array.map (fun facet -> Bulges.bound facet.Bulges / facet.Width))

            -round(1e3 * spread),
            Array.append alike near |> Array.fold (fun least pair -> min least (mesh.CellAt(pick pair))) mesh.CellCount

        let isFirstSlave = rank fst < rank snd

        let pairOf (isCoincident: bool) (f: int, g: int) =
            { Contact = contact
              Slave = (if isFirstSlave then f else g)
              Master = (if isFirstSlave then g else f)
              IsCoincident = isCoincident
              IsFirst = isFirstSlave }

        Array.append (Array.map (pairOf true) alike) (Array.map (pairOf false) near), least

    /// `gaps` has the least gap of each contact, and `onFloors` are the facets with a floor.
    let create (mesh: Mesh) (pairs: FacetPair[], gaps: float[]) (mirrored: int[], onFloors: int[]) : Touching =
        let apart =
            pairs |> Array.filter (_.IsCoincident >> not) |> Array.collect (fun pair -> [| pair.Slave; pair.Master |])

        { Mesh = mesh
          Pairs = pairs
          Partners =
            pairs
            |> Array.collect (fun pair ->
                [| pair.Slave, (pair.Master, pair.Contact); pair.Master, (pair.Slave, pair.Contact) |])
            |> Array.groupBy fst
            |> Array.map (fun (f, own) ->
                f, (Array.map (snd >> fst) own, defaultArg (Array.tryItem (snd (snd own[0])) gaps) 0.0))
            |> readOnlyDict
          OnCracks =
            HashSet(
                Array.append
                    mirrored
                    (pairs
                     |> Array.filter (fun pair -> pair.Contact < 0)
                     |> Array.collect (fun pair -> [| pair.Slave; pair.Master |]))
            )
          Mirrored = HashSet mirrored
          Surfaces = TrueSurfaces.find mesh (Array.distinct (Array.append apart onFloors)) }

    let private isOver (touching: Touching) (f: int) (others: int -> int[]) (at: Point, normal: Point) : bool =
        match touching.Partners.TryGetValue f with
        | true, (opposite, least) ->
            Array.collect others opposite
            |> Array.exists (fun g ->
                let facet = outward touching.Mesh g

                let most =
                    1.5 * max 0.0 least + 2e-3 * min facet.Width (touching.Mesh.Facet f).Width + touching.Mesh.Slack

                gapTo facet 1e-4 (at, normal) |> Option.exists (fun gap -> abs gap <= most))
        | _ -> false

    /// Whether a point of a facet lies over the other part, and as close to it as any does.
    let isOpposed (touching: Touching) (f: int) (point: Point * Point) : bool = isOver touching f Array.singleton point

    /// The same for a point a little beyond the facet's edge, where the other part may go on with facets that face nothing.
    let isOverPart (touching: Touching) (f: int) (at: Point, normal: Point) : bool =
        let mesh = touching.Mesh

        let around (g: int) =
            (Locator.Of mesh).Near(fst (footOn (outward mesh g) at) |> _.At, mesh.Slack + 0.02 * (mesh.Facet g).Width)
            |> Array.collect mesh.FacetsOf.Copy
            |> Array.filter mesh.IsBoundary

        isOver touching f around (at, normal)
