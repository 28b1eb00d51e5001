namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// A side face: the cone from the scaling centre over a ridge (a vertex in 2D, an edge in 3D) of one sector's facet.
/// `Facet` is the facet of the mesh that touches that ridge: on the boundary, or an inner one with a condition.
type internal Side = { Sector: int; Ridge: int; Facet: int }

/// An S-element that is not one cell: several cells merged about a singular point, or the space beyond the mesh.
[<NoComparison>]
type internal Patch =
    {
        Centre: Point
        IsExterior: bool
        Cells: int[]
        Facets: int[]
        /// The cell at each of those facets, which gives the sector its material.
        Behind: int[]
        Sides: Side[]
        /// The facets that the side faces cover.
        SideFacets: int[]
    }

module internal Patch =
    /// The vertices of each ridge of a facet.
    let ridges (mesh: Mesh) (facet: int) : (int * int)[] =
        let loop = mesh.Loops.Copy facet
        loop |> Array.mapi (fun i v -> if mesh.Dim = 2 then v, v else v, loop[(i + 1) % loop.Length])

    /// The facets at each ridge.
    let byRidge (mesh: Mesh) (facets: int seq) : System.Linq.ILookup<int64, int> =
        let pairs = facets |> Seq.collect (fun f -> ridges mesh f |> Array.map (fun (a, b) -> Hash.pair a b, f))
        System.Linq.Enumerable.ToLookup(pairs, (fun (key, _) -> key), (fun (_, f) -> f))

    /// The side faces where the sectors meet the given facets. One inside the body has two sectors, and counts once.
    let sides (mesh: Mesh) (sectors: int[]) (boundary: int seq) : Side[] =
        let touching = byRidge mesh boundary

        [| for s in 0 .. sectors.Length - 1 do
               for ridge, (a, b) in Array.indexed (ridges mesh sectors[s]) do
                   for f in Seq.truncate 1 touching[Hash.pair a b] ->
                       Hash.pair a b, { Sector = s; Ridge = ridge; Facet = f } |]
        |> Array.distinctBy fst
        |> Array.map snd

    /// The least and the greatest cosine between an outward facet's normal and the rays that reach it.
    let visibility (facet: Facet) (centre: Point) : float * float =
        let cosines =
            (if facet.IsAffine then
                 Facet.referenceCorners facet.Corners
             else
                 (Kernel.checkPoints facet).ToArray())
            |> Array.map (fun at -> facet.Frame(at.X, at.Y))
            |> Array.filter (fun frame -> (frame.At - centre).Length > 1e-9 * frame.S.Length)
            |> Array.map (fun frame -> frame.Normal.Unit.Dot (frame.At - centre).Unit)

        Array.min cosines, Array.max cosines

    /// The side facets that can be reached from the vertex, without a change of condition along any ray.
    let private reachable (mesh: Mesh) (vertex: int) (radial: int[]) (conditionSetOf: int -> int) : HashSet<int> =
        let touching, centre = byRidge mesh radial, mesh.Points[vertex]
        let found = HashSet(radial |> Array.filter (fun f -> Array.contains vertex (mesh.Loops.Copy f)))
        let queue, clashes = Queue found, ResizeArray<int>()

        while queue.Count > 0 do
            let f = queue.Dequeue()

            for a, b in ridges mesh f do
                let p, q = mesh.Points[a] - centre, mesh.Points[b] - centre
                let alongRay = a = vertex || b = vertex || (a <> b && p.Cross(q).Length < 1e-6 * p.Length * q.Length)

                for other in touching[Hash.pair a b] do
                    if conditionSetOf other = conditionSetOf f then
                        (if found.Add other then queue.Enqueue other)
                    elif not alongRay then
                        clashes.Add(Array.maxBy (fun g -> (mesh.Facet(g).Middle.At - centre).Length) [| f; other |])

        found.ExceptWith clashes
        found

    /// A step in the outline that lies in a side face's plane would make the cones overlap.
    let private coversItsSides (mesh: Mesh) (patch: Patch) : bool =
        let cone (side: Side) =
            let a, b = (ridges mesh patch.Facets[side.Sector])[side.Ridge]

            if a = b then
                (mesh.Points[a] - patch.Centre).Length
            else
                0.5 * (mesh.Points[a] - patch.Centre).Cross(mesh.Points[b] - patch.Centre).Length

        let measure (f: int) = mesh.Facet(f).Middle.Normal.Length * (if mesh.Loops.Length f = 3 then 0.5 else 1.0)

        abs (Array.sumBy cone patch.Sides - Array.sumBy measure patch.SideFacets)
        <= 1e-5 * Array.sumBy cone patch.Sides

    /// The sectors at a ridge where two side faces end. They are the faces of a crack, which would have no unknowns
    /// to open by.
    let private closing (mesh: Mesh) (sectors: int[]) (radial: int[]) : int[] =
        let touching = byRidge mesh radial
        sectors |> Array.filter (ridges mesh >> Array.exists (fun (a, b) -> Seq.length touching[Hash.pair a b] > 1))

    /// Merges cells about a vertex, or else gives the cells that stand in the way. Every facet of the union must be a
    /// side face or be seen at a cosine above `least cell`; materials and conditions must not change along a ray.
    let merge
        (mesh: Mesh)
        (vertex: int)
        (cells: int[])
        (least: int -> float)
        (alike: int -> int -> bool)
        (conditionSetOf: int -> int)
        : Result<Patch, int[]> =
        let centre, inside = mesh.Points[vertex], HashSet cells
        let sectors, radial, offenders = ResizeArray<int * int>(), ResizeArray<int>(), ResizeArray<int>()
        let distance (cell: int) = (mesh.Centres[cell] - centre).Length

        for cell in cells do
            for f in mesh.FacetsOf.Copy cell do
                let other = mesh.Across(f, cell)

                if not (inside.Contains other && alike cell other && conditionSetOf f < 0) then
                    let low, high = visibility (mesh.OutwardFacet(f, cell)) centre
                    let isRadial = max -low high < 1e-6

                    if inside.Contains other then
                        if not isRadial && distance cell >= distance other * (1.0 - 1e-9) then offenders.Add cell
                        if isRadial && conditionSetOf f >= 0 && cell < other then radial.Add f
                    elif low > least cell then
                        sectors.Add((f, cell))
                    elif isRadial && other < 0 then
                        radial.Add f
                    else
                        offenders.Add cell

        let connected = reachable mesh vertex (radial.ToArray()) conditionSetOf
        let facets, behind = Array.unzip (sectors.ToArray())
        let cellsOf (f: int) = mesh.Sides[2 * f .. 2 * f + 1] |> Array.filter inside.Contains
        offenders.AddRange(radial |> Seq.filter (connected.Contains >> not) |> Seq.collect cellsOf)
        offenders.AddRange(closing mesh facets (radial.ToArray()) |> Seq.collect cellsOf)

        let patch =
            { Centre = centre
              IsExterior = false
              Cells = cells
              Facets = facets
              Behind = behind
              Sides = sides mesh facets radial
              SideFacets = radial.ToArray() }

        let farthest = cells |> Array.map distance |> Array.max

        if offenders.Count > 0 then Error(Array.ofSeq (Seq.distinct offenders))
        elif coversItsSides mesh patch then Ok patch
        else Error(cells |> Array.filter (fun cell -> distance cell >= (1.0 - 1e-9) * farthest))

    /// The vertices of the mesh at a point: more than one on a crack.
    let verticesAt (mesh: Mesh) (point: Point) : int[] =
        let distance (v: int) = (mesh.Points[v] - point).Length
        let nearest = Seq.init mesh.PointCount id |> Seq.minBy distance

        if not (distance nearest <= mesh.Slack) then
            Code.InvalidPlace.Fail
                $"{point.Show mesh.Dim} is not a vertex of the mesh. The nearest one is {mesh.Points[nearest].Show mesh.Dim}."

        Indices.where mesh.PointCount (fun v -> distance v <= distance nearest)
