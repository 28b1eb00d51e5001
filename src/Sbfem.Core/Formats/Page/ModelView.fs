namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Solving

/// Cells that belong to the same groups; or in a mesh with no groups, a connected piece.
[<NoEquality; NoComparison>]
type internal ModelSolid = { Groups: string list; Measure: float }

/// All that a page draws of a mesh.
[<NoEquality; NoComparison>]
type internal ModelView =
    {
        /// As in `SolutionView`. The surface has both sides of the faces inside a solid too.
        Surface: Layer
        Interior: Layer option
        Lines: LayerLines
        Faces: ModelFace[]
        Solids: ModelSolid[]
        /// Each facet's face, or -1; and each cell's solid.
        FaceOf: int[]
        SolidOf: int[]
        /// The listed groups of facets, each with its area and the faces that it reaches.
        FacetGroups: (string * float * int[])[]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal ModelView =
    /// Groups past so many are not shown.
    [<Literal>]
    let private MostGroups = 2000

    let private solids (work: Work) (mesh: Mesh) : int[] * ModelSolid[] =
        let names = ResizeArray<string list> [ [] ]
        let classOf = Array.zeroCreate (Array.max mesh.Source + 1)

        for name, sources in List.truncate MostGroups mesh.Naming.CellGroups do
            let becomes = LongMap 8

            for source in Array.distinct sources |> Array.filter (fun source -> source < classOf.Length) do
                let own = becomes.GetOrAdd(int64 classOf[source], names.Count)
                if own = names.Count then names.Add(names[classOf[source]] @ [ name ])
                classOf[source] <- own

        let pieces, count = mesh.Pieces()
        let keys = if names.Count = 1 && count <= MostGroups then pieces else Array.map (Array.get classOf) mesh.Source
        let kinds = Array.distinct keys |> Array.sort
        let solidOf = keys |> Array.map (fun key -> System.Array.BinarySearch(kinds, key))
        let measures = Array.zeroCreate kinds.Length

        Bulk.init work mesh.CellCount (Measures.cell mesh)
        |> Array.iteri (fun cell measure -> measures[solidOf[cell]] <- measures[solidOf[cell]] + measure)

        solidOf,
        Array.map2
            (fun key measure -> { Groups = (if names.Count = 1 then [] else names[key]); Measure = measure })
            kinds
            measures

    /// The cones from each cell's centre over the tiles of its facets.
    let private tiles (mesh: Mesh) (shown: LayerOf) (resolution: int) : TilePart =
        let part = TilePart()

        let lattices =
            Array.init 5 (fun corners -> lazy (Facet.lattice corners resolution, Facet.tiles corners resolution))

        for cell in 0 .. mesh.CellCount - 1 do
            for f in mesh.FacetsOf.Copy cell do
                if
                    (match shown with
                     | LayerOf.Facets isShown -> isShown f
                     | LayerOf.Cells -> true)
                then
                    let facet, centre = mesh.Facet f, part.Points.Count
                    let lattice, pieces = lattices[facet.Corners].Value
                    part.Points.Add mesh.Centres[cell]

                    for i, j in lattice do
                        part.Points.Add(facet.Frame(float i / float resolution, float j / float resolution).At)

                    for piece in pieces do
                        let loop = Array.map ((+) (centre + 1)) piece
                        part.Skin.Add((f, loop))
                        part.Corners.AddRange loop
                        part.Corners.Add centre
                        part.Ends.Add part.Corners.Count
                        part.Cells.Add cell

        part

    let private layer (mesh: Mesh) (solidOf: int[]) (shown: LayerOf) (most: int) : Layer =
        let points (r: int) =
            match shown with
            | LayerOf.Facets isShown -> float (Indices.where mesh.FacetCount isShown).Length * float (r * r) * 0.7
            | LayerOf.Cells -> float mesh.FacetsOf.Items.Length * float (pown r (mesh.Dim - 1)) * 0.4

        let finest =
            if mesh.Bulges.Length = 0 then 1
            elif mesh.Dim = 3 && shown.IsCells then 4
            else 8

        match [ finest .. -1 .. 1 ] |> List.tryFind (fun r -> points r <= float most) with
        | Some r -> fst (TileJoining.join mesh shown (fun a b -> solidOf[a] = solidOf[b]) [| tiles mesh shown r |])
        | None -> fst (Clustering.coarse mesh shown most)

    /// On about `most` points in all.
    let create (work: Work) (mesh: Mesh) (most: int) : ModelView =
        mesh.RequireWhole "A page"
        let solidOf, found = solids work mesh
        let tagged = Groups.taggedFacets mesh

        let groups =
            [ for name in List.truncate MostGroups (Selection.facetGroups mesh) ->
                  name, (if tagged.ContainsKey name then tagged[name].ToArray() else Groups.facets mesh name) ]
            |> List.filter (snd >> Array.isEmpty >> not)

        let isFace (f: int) = mesh.IsBoundary f || mesh.Tags[f] >= 0
        let isShown (f: int) = isFace f || solidOf[mesh.Sides[2 * f]] <> solidOf[mesh.Sides[2 * f + 1]]
        let faces = ModelFaces.find work mesh solidOf groups (Indices.where mesh.FacetCount isFace)
        let faceOf = Array.create mesh.FacetCount -1
        faces |> Array.iteri (fun i face -> face.Facets |> Array.iter (fun f -> faceOf[f] <- i))

        let surface =
            if mesh.Dim = 2 then
                layer mesh solidOf LayerOf.Cells most
            else
                layer mesh solidOf (LayerOf.Facets isShown) (2 * most / 3)

        { Surface = surface
          Interior = if mesh.Dim = 2 then None else Some(layer mesh solidOf LayerOf.Cells (most / 3))
          Lines =
            if mesh.Dim = 2 then
                LayerLines.inPlane isShown surface
            else
                LayerLines.onSurface (fun f g -> faceOf[f] <> faceOf[g]) surface
          Faces = faces
          Solids = found
          FaceOf = faceOf
          SolidOf = solidOf
          FacetGroups =
            [| for name, facets in groups ->
                   name,
                   Array.sumBy (Measures.facet mesh) facets,
                   facets |> Array.map (Array.get faceOf) |> Array.distinct |] }
