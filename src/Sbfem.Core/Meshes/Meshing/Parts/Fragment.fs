namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Some cells of a mesh, as plain data that can be sent, and joined to others. The fields are those of `Mesh`, `Naming` and
/// `Part`. Fragments meet where their points coincide to the last bit.
[<NoEquality; NoComparison>]
type internal Fragment =
    {
        Dim: int
        Points: Point[]
        Loops: Lists
        Sides: int[]
        Bulges: Point[][]
        Tags: int[]
        FacetsOf: Lists
        Centres: Point[]
        Centroids: Point[]
        Source: int[]
        Ids: int64[]
        Labels: int64[]
        CellGroups: (string * int[])[]
        Regions: (string * int[])[]
        TagGroups: string list[]
        /// The middles of the facets that lie on another fragment's and yet stay apart from them.
        Cracks: Point[]
    }

    member fragment.CellCount: int = fragment.Centres.Length
    member fragment.IsOuter(f: int) : bool = fragment.Sides[2 * f] < 0 || fragment.Sides[2 * f + 1] < 0

    member fragment.Facet(f: int) : Facet =
        Facet.ofLoop
            fragment.Points
            (fragment.Loops.Span f)
            (if fragment.Bulges.Length = 0 then Facet.straight else fragment.Bulges[f])

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Fragment =
    /// A key that is the same only for equal points.
    let placeKey (p: Point) : int64 =
        let bits (x: float) = BitConverter.DoubleToInt64Bits(x + 0.0)
        Hash.mix (Hash.mix (Hash.mix (bits p.X) + bits p.Y) + bits p.Z)

    /// The same to the last bit, however the corners are numbered.
    let middleOf (points: Point[]) (loop: int[]) : Point =
        loop |> Array.map (Array.get points) |> Array.sortBy (fun p -> p.X, p.Y, p.Z) |> Polygons.mean

    let empty (dimension: int) : Fragment =
        { Dim = dimension
          Points = [||]
          Loops = ListsBuilder().Build()
          Sides = [||]
          Bulges = [||]
          Tags = [||]
          FacetsOf = ListsBuilder().Build()
          Centres = [||]
          Centroids = [||]
          Source = [||]
          Ids = [||]
          Labels = [||]
          CellGroups = [||]
          Regions = [||]
          TagGroups = [||]
          Cracks = [||] }

    /// The middles of the boundary facets that lie on each other.
    let cracksOf (mesh: Mesh) : Point[] =
        let first = LongMap 64

        let keyOf (f: int) = mesh.Loops.Copy f |> Array.sumBy (fun v -> placeKey mesh.Points[v] >>> 3)

        mesh.BoundaryFacets()
        |> Array.filter (fun f -> first.GetOrAdd(keyOf f, f) <> f)
        |> Array.map (mesh.Loops.Copy >> middleOf mesh.Points)

    /// All of a mesh, with no copy and no cracks. `idOf` gives a source cell its number in the whole.
    let ofMesh (idOf: int -> int64) (mesh: Mesh) : Fragment =
        let sources = Array.fold max -1 mesh.Source + 1

        { Dim = mesh.Dim
          Points = mesh.Points
          Loops = mesh.Loops
          Sides = mesh.Sides
          Bulges = mesh.Bulges
          Tags = mesh.Tags
          FacetsOf = mesh.FacetsOf
          Centres = mesh.Centres
          Centroids = mesh.Centroids
          Source = mesh.Source
          Ids = Array.init sources idOf
          Labels = Array.init sources mesh.Naming.Label
          CellGroups = Array.ofList mesh.Naming.CellGroups
          Regions = Array.ofList mesh.Naming.Regions
          TagGroups = mesh.Naming.TagGroups
          Cracks = [||] }

    /// Numbers some of so many things in the order in which they are first asked for.
    let private renumbering (count: int) : (int -> int) * (int -> int) * (unit -> int[]) =
        let numbers, met = Array.zeroCreate<int> count, IntBuffer 0

        let take (old: int) =
            if numbers[old] = 0 then
                met.Add old
                numbers[old] <- met.Count

            numbers[old] - 1

        take, (fun old -> if old < 0 || old >= count then -1 else numbers[old] - 1), met.ToArray

    /// The fragment with only these cells.
    let keep (whole: Fragment) (cells: int[]) : Fragment =
        let taken (from: Lists) (chosen: int[]) (take: int -> int) =
            let builder = ListsBuilder(chosen.Length, Array.sumBy from.Length chosen)

            for i in chosen do
                for item in from.Span i do
                    builder.Add(take item)

                builder.Close()

            builder.Build()

        let (takeFacet, _, facetsMet), (takePoint, _, pointsMet) =
            renumbering whole.Loops.Count, renumbering whole.Points.Length

        let takeSource, sourceOf, sourcesMet = renumbering whole.Ids.Length

        let facetsOf, source =
            taken whole.FacetsOf cells takeFacet, cells |> Array.map (Array.get whole.Source >> takeSource)

        let facets, sources, cellOf = facetsMet (), sourcesMet (), Indices.inverse whole.CellCount cells
        let loops = taken whole.Loops facets takePoint

        let among (groups: (string * int[])[]) =
            groups
            |> Array.map (fun (name, members) -> name, members |> Array.map sourceOf |> Array.filter ((<=) 0))
            |> Array.filter (fun (_, members) -> members.Length > 0)

        { whole with
            Points = Bulk.pick Work.Serial whole.Points (pointsMet ())
            Loops = loops
            Sides =
                Array.init (2 * facets.Length) (fun i ->
                    let cell = whole.Sides[2 * facets[i / 2] + i % 2]
                    if cell < 0 then cell else cellOf[cell])
            Bulges = if whole.Bulges.Length = 0 then [||] else Bulk.pick Work.Serial whole.Bulges facets
            Tags = Bulk.pick Work.Serial whole.Tags facets
            FacetsOf = facetsOf
            Centres = Bulk.pick Work.Serial whole.Centres cells
            Centroids = Bulk.pick Work.Serial whole.Centroids cells
            Source = source
            Ids = Bulk.pick Work.Serial whole.Ids sources
            Labels = Bulk.pick Work.Serial whole.Labels sources
            CellGroups = among whole.CellGroups
            Regions = among whole.Regions }

    /// One after the other, with nothing joined yet.
    let private concat (all: Fragment[]) : Fragment =
        let starts (count: Fragment -> int) = all |> Array.scan (fun at own -> Checked.(+) at (count own)) 0

        let shifted (items: Fragment -> int[]) (count: Fragment -> int) =
            let from, by = starts (fun own -> (items own).Length), starts count
            let joined = Array.collect items all

            for p in 1 .. all.Length - 1 do
                for i in from[p] .. from[p + 1] - 1 do
                    if joined[i] >= 0 then joined[i] <- joined[i] + by[p]

            joined

        let lists (pick: Fragment -> Lists) (count: Fragment -> int) =
            let ends = shifted (fun own -> (pick own).Start[1..]) (fun own -> (pick own).Items.Length)
            Lists(Array.append [| 0 |] ends, shifted (fun own -> (pick own).Items) count)

        let groups (pick: Fragment -> (string * int[])[]) =
            Array.map2
                (fun own first -> [| for name, members in pick own -> name, Array.map ((+) first) members |])
                all
                (starts _.Ids.Length).[.. all.Length - 1]
            |> Array.concat
            |> Array.groupBy fst
            |> Array.map (fun (name, own) -> name, Array.collect snd own)

        let bulgesOf (own: Fragment) =
            if own.Bulges.Length > 0 then own.Bulges else Array.create own.Loops.Count Facet.straight

        { Dim = all[0].Dim
          Points = Array.collect _.Points all
          Loops = lists _.Loops _.Points.Length
          Sides = shifted _.Sides _.CellCount
          Bulges = if all |> Array.forall (fun own -> own.Bulges.Length = 0) then [||] else Array.collect bulgesOf all
          Tags = shifted _.Tags _.TagGroups.Length
          FacetsOf = lists _.FacetsOf _.Loops.Count
          Centres = Array.collect _.Centres all
          Centroids = Array.collect _.Centroids all
          Source = shifted _.Source _.Ids.Length
          Ids = Array.collect _.Ids all
          Labels = Array.collect _.Labels all
          CellGroups = groups _.CellGroups
          Regions = groups _.Regions
          TagGroups = Array.collect _.TagGroups all
          Cracks = Array.collect _.Cracks all |> Array.distinct }

    /// The pairs among some facets that are one. `fragmentOf` tells which fragment a facet came with.
    let private pairs (loose: Fragment) (outer: int[]) (fragmentOf: int -> int) : (int * int)[] =
        let cracks = HashSet loose.Cracks

        let isOne (f: int) (g: int) =
            fragmentOf f <> fragmentOf g
            && (loose.Bulges.Length = 0
                || (loose.Facet(f).Middle.At - loose.Facet(g).Middle.At).Length < 1e-4 * loose.Facet(f).Width)
            && (cracks.Count = 0 || not (cracks.Contains(middleOf loose.Points (loose.Loops.Copy f))))

        let firsts = Bulk.firsts Work.Serial (outer |> Array.map (fun f -> Hash.mix (Soup.key (loose.Loops.Span f))))
        let alike = Lists.GroupBy(firsts, outer.Length)

        [| for group in Indices.where alike.Count (fun group -> alike.Length group > 1) do
               for i, j in Array.allPairs (alike.Copy group) (alike.Copy group) do
                   if i < j && isOne outer[i] outer[j] then outer[i], outer[j] |]

    /// The cells of all, in their order. Coincident points become one, so the two faces of a crack must be parted again.
    let join (all: Fragment[]) : Fragment =
        let loose, firstFacets = concat all, all |> Array.scan (fun at own -> at + own.Loops.Count) 0
        let outer, items, first = Indices.where loose.Loops.Count loose.IsOuter, loose.Loops.Items, LongMap 1024
        let welded = Array.init loose.Points.Length id

        for f in outer do
            for v in loose.Loops.Span f do
                welded[v] <- first.GetOrAdd(placeKey loose.Points[v], v)

        for i in 0 .. items.Length - 1 do
            items[i] <- welded[items[i]]

        let facetOf, groups = Array.init loose.Loops.Count id, ResizeArray loose.TagGroups
        let united = Dictionary<struct (int * int), int>()

        for f, g in pairs loose outer (fun f -> Array.FindLastIndex(firstFacets, fun start -> start <= f)) do
            let a, b = loose.Tags[f], loose.Tags[g]
            facetOf[g] <- f

            loose.Sides[if loose.Sides[2 * f] < 0 then 2 * f else 2 * f + 1] <-
                max loose.Sides[2 * g] loose.Sides[2 * g + 1]

            if min a b >= 0 && united.TryAdd(struct (a, b), groups.Count) then
                groups.Add(List.distinct (groups[a] @ groups[b]))

            loose.Tags[f] <- if min a b >= 0 then united[struct (a, b)] else max a b

        let facets = loose.FacetsOf.Items
        facets |> Array.iteri (fun i f -> facets[i] <- facetOf[f])
        // Each fragment brought its own copy of the tags.
        let distinct = Array.distinct (groups.ToArray())
        let tagOf = dict (distinct |> Seq.mapi (fun tag names -> names, tag))
        let tags = groups.ToArray() |> Array.map (fun names -> tagOf[names])
        loose.Tags |> Array.iteri (fun f tag -> if tag >= 0 then loose.Tags[f] <- tags[tag])
        keep { loose with TagGroups = distinct } [| 0 .. loose.CellCount - 1 |]

    /// A naming with only the names of its groups of cells, which is all that parts have in common.
    let common (naming: Naming) : Naming =
        let names (groups: (string * int[]) list) = groups |> List.map (fun (name, _) -> name, Array.empty)

        { naming with
            Labels = [||]
            AllLabels = [||]
            Repeats = [||]
            CellGroups = names naming.CellGroups
            Regions = names naming.Regions
            Part = None }

    /// With every group that `naming` knows, though the fragment may have none of its members.
    let toMesh (work: Work) (naming: Naming) (notes: Diagnostic list) (fragment: Fragment) : Mesh =
        let filled (known: (string * int[]) list) (own: (string * int[])[]) =
            let members =
                own
                |> Array.groupBy fst
                |> Array.map (fun (name, parts) -> name, Array.collect snd parts)
                |> readOnlyDict

            List.distinct (List.map fst known) |> List.map (fun name -> name, members.GetValueOrDefault(name, [||]))

        // The names come in the order of the whole's, on every process.
        let known = List.distinct (List.concat naming.TagGroups) |> List.map List.singleton |> Array.ofList

        { Mesh.Dim = fragment.Dim
          Points = fragment.Points
          Loops = fragment.Loops
          Sides = fragment.Sides
          Bulges = fragment.Bulges
          Tags = fragment.Tags |> Array.map (fun tag -> if tag < 0 then tag else known.Length + tag)
          FacetsOf = fragment.FacetsOf
          Centres = fragment.Centres
          Source = fragment.Source
          Centroids = fragment.Centroids
          Naming =
            { naming with
                Labels = fragment.Labels
                CellGroups = filled naming.CellGroups fragment.CellGroups
                Regions = filled naming.Regions fragment.Regions
                TagGroups = Array.append known fragment.TagGroups }
          Extent = Box.Empty
          Notes = notes
          Lineage = None
          CellTree = Slot() }
        |> Topology.separateFans work
        |> Topology.compact work
