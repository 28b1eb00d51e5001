/// The body of a recipe: its cells, and where its cracks, materials and conditions lie.
module Sbfem.Tests.Bodies

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Tests.Recipes

/// Facets and cells are given by their middles, so that they can be found again in a moved or renumbered mesh.
type Body =
    {
        Points: Point[]
        /// Each cell by its faces.
        Faces: int[][][]
        Cut: Point[]
        Inclusion: Point[]
        Groups: (string * Point[]) list
        /// Where the cracks end inside a plane body.
        Tips: Point[]
        Probes: Point[]
    }

let private middleOf (mesh: Mesh) f = mesh.Facet(f).Middle.At

/// Whether a point is one of some places.
let among (places: Point[]) =
    let tree = BoxTree.OfPoints places

    fun point ->
        let found = ref false
        tree.Near(point, 1e-7, fun _ -> found.Value <- true)
        found.Value

let private lattice (recipe: Recipe) (random: Random) (size: Point) =
    let nx, ny = recipe.Count
    let d, counts = recipe.Dimension, [| nx; ny; ny |]
    let stride = [| 1; nx + 1; (nx + 1) * (ny + 1) |]
    let index v axis = v / stride[axis] % (counts[axis] + 1)

    let shake =
        match recipe.Cells with
        | Slivers -> 0.49
        | Shaken -> 0.8
        | _ -> 0.0

    let coordinate v axis =
        let moved =
            if index v axis % counts[axis] = 0 then 0.0
            elif recipe.Cells = Slivers && axis = 0 then 0.0
            else random.NextDouble() - 0.5

        size[axis] * (float (index v axis) + (if recipe.Cells = Slivers then 2.0 else 1.0) * shake * moved)
        / float counts[axis]

    let total = stride[d - 1] * (ny + 1)
    let points = List.init total (fun v -> Point(coordinate v 0, coordinate v 1, coordinate v 2))

    let firsts =
        [ 0 .. total - 1 ]
        |> List.filter (fun v -> List.forall (fun axis -> index v axis < counts[axis]) [ 0 .. d - 1 ])

    if d = 3 then
        Mesh.ofSolids
            points
            [ for v in firsts do
                  for a, b in List.allPairs [ 0..2 ] [ 0..2 ] do
                      if a <> b then [ v; v + stride[a]; v + stride[a] + stride[b]; v + Array.sum stride ] ]
    else
        Mesh.ofPolygons
            points
            [ for v in firsts do
                  let a, b, c, e = v, v + 1, v + nx + 2, v + nx + 1

                  if recipe.Cells = Shaken then [ a; b; c; e ]
                  elif random.Next 2 = 0 then yield! [ [ a; b; c ]; [ a; c; e ] ]
                  else yield! [ [ a; b; e ]; [ b; c; e ] ] ]

/// With cells about 1 wide; the stretch comes afterwards.
let private plainMesh (recipe: Recipe) (random: Random) =
    let d, (nx, ny) = recipe.Dimension, recipe.Count
    let size = Point(float nx, float ny, (if d = 3 then float ny else 0.0))
    let low, high = Array.zeroCreate d, size.ToArray d
    let focus = Point(size.X * random.NextDouble(), size.Y * random.NextDouble(), size.Z * random.NextDouble())

    match recipe.Cells with
    | Rectangles -> Mesh.grid low high (List.truncate d [ nx; ny; ny ])
    | Polygons -> Mesh.voronoi low high (nx * pown ny (d - 1) + 1) recipe.Seed
    | Tree -> Mesh.tree low high (Field.Function(fun p -> min 1.7 (0.2 * float d + 0.6 * (p - focus).Length)))
    | _ -> lattice recipe random size
    |> get

/// Inner facets in a row, as straight as the mesh allows. None starts or ends at a vertex that is `used`.
let private path (mesh: Mesh) (random: Random) (used: HashSet<int>) (mayTouchBoundary: bool) =
    let facetsAt = mesh.Loops.Transpose mesh.PointCount
    let onBoundary v = Array.exists mesh.IsBoundary (facetsAt.Copy v)
    let isFree v = not (used.Contains v) && (mayTouchBoundary || not (onBoundary v))
    let angle = if random.Next 2 = 0 then 0.5 * Math.PI * float (random.Next 4) else Math.Tau * random.NextDouble()
    let fit v f = (Fan.heading mesh v f).Unit.Dot(Point(cos angle, sin angle))

    let rec walk v steps =
        let onward =
            facetsAt.Copy v
            |> Array.filter (fun f ->
                fit v f > 0.5 && not (used.Contains(Fan.farEnd mesh v f) || onBoundary (Fan.farEnd mesh v f)))

        if steps = 0 || onward.Length = 0 then
            []
        else
            let f = Array.maxBy (fit v) onward
            used.UnionWith(mesh.Loops.Copy f)
            f :: walk (Fan.farEnd mesh v f) (steps - 1)

    let start = random.Next mesh.PointCount
    let facets = if isFree start then walk start (1 + random.Next 4) else []

    let ends =
        facets
        |> Seq.collect mesh.Loops.Copy
        |> Seq.countBy id
        |> Seq.filter (fun (v, n) -> n = 1 && not (onBoundary v))

    Array.ofList facets, Array.ofSeq (Seq.map fst ends)

let private somePath mesh random used mayTouchBoundary =
    Seq.init 20 (fun _ -> path mesh random used mayTouchBoundary)
    |> Seq.tryFind (fst >> Array.isEmpty >> not)
    |> Option.defaultValue ([||], [||])

/// In 3D: the inner facets on part of a plane of the mesh.
let private sheet (mesh: Mesh) =
    [| 0 .. mesh.FacetCount - 1 |]
    |> Array.filter (fun f ->
        let middle = middleOf mesh f

        not (mesh.IsBoundary f)
        && abs (middle.X - 1.0) < 1e-9
        && middle.Y < 1.0
        && middle.Z < 1.0
        && mesh.Extent.Max.Y > 1.5)

/// A stretch of one side of the box; it has at least one facet.
let private partOfSide (mesh: Mesh) (random: Random) (name: string) =
    let along = if name[0] = 'x' then 1 else 0
    let facets = Groups.facets mesh name |> Array.sortBy (fun f -> (middleOf mesh f)[along])
    let first = if random.Next 2 = 0 then 0 else random.Next facets.Length
    facets[first .. (if random.Next 2 = 0 then facets.Length - 1 else random.Next(first, facets.Length))]

let build (recipe: Recipe) =
    let random, d = Random recipe.Seed, recipe.Dimension
    let whole = plainMesh recipe random
    let size = whole.Extent.Max
    let corner = Point(size.X * (0.4 + 0.4 * random.NextDouble()), size.Y * (0.4 + 0.4 * random.NextDouble()))
    let notched = Mesh.remove (Selection.where (fun p -> p.X > corner.X && p.Y > corner.Y)) whole

    let mesh =
        match notched with
        | Ok found when
            recipe.Notch
            && Mesh.pieceCount found = 1
            && found.PointCount = (Array.distinct found.Points).Length
            && [ "xmax"; "ymax" ] |> List.forall (Groups.facets found >> Array.isEmpty >> not)
            ->
            found
        | _ -> whole

    let used = HashSet<int>()

    let cracks =
        Array.init recipe.Cracks (fun _ -> if d = 2 then somePath mesh random used true else sheet mesh, [||])

    let electrode = if recipe.Electrode then fst (somePath mesh random used false) else [||]

    let sides =
        Array.randomShuffleWith random [| "xmin"; "xmax"; "ymin"; "ymax" |] |> Array.map (partOfSide mesh random)

    let centre, radius =
        Point(size.X * random.NextDouble(), size.Y * random.NextDouble(), 0.5 * size.Z), 0.15 * size.Length

    let stretched (p: Point) = Point(recipe.Stretch * (p.X + (if recipe.Turned then 2.0 else 0.0)), p.Y, p.Z)
    let middles = Array.map (middleOf mesh >> stretched)
    let cut = middles (Array.collect fst cracks)

    { Points = Array.map stretched mesh.Points
      Faces =
        Array.init mesh.CellCount (fun cell ->
            mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardLoop(f, cell)))
      Cut = cut
      Inclusion =
        Array.init mesh.CellCount (fun cell ->
            let struct (centroid, _) =
                Kernel.centroid (
                    ReadOnlySpan(mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardFacet(f, cell)))
                )

            centroid)
        |> Array.filter (fun p -> (p - centre).Length < radius)
        |> Array.map stretched
      Groups =
        [ "held", middles sides[0]
          "first", middles sides[1]
          "second", middles sides[2]
          "mixed", (if recipe.Mixed then middles sides[3] else [||])
          "electrode", middles electrode
          "faces", cut ]
        |> List.filter (snd >> Array.isEmpty >> not)
      Tips = cracks |> Array.collect snd |> Array.map (fun v -> stretched mesh.Points[v])
      Probes =
        Array.init 3 (fun _ ->
            let cell = random.Next mesh.CellCount
            stretched (0.6 * mesh.Centres[cell] + 0.4 * middleOf mesh (mesh.FacetsOf.Span(cell)[0]))) }
