namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// The arrays of a VTU file's <Cells>, as they are filled.
[<Sealed>]
type private CellArrays() =
    member val Connectivity = ResizeArray<int>()
    member val Ends = ResizeArray<int>()
    member val Types = ResizeArray<byte>()
    member val Faces = ResizeArray<int>()
    member val FaceEnds = ResizeArray<int>()

    member cells.Add(vtkType: int, corners: int[]) : unit =
        cells.Connectivity.AddRange corners
        cells.Ends.Add cells.Connectivity.Count
        cells.Types.Add(byte vtkType)
        cells.FaceEnds.Add(if vtkType = 42 then cells.Faces.Count else -1)

/// Saves a mesh as VTU. Cells come first. After them come the facets that are in a group or curved, as cells one
/// dimension lower. But meshio takes no other cells beside polyhedra, so those have their facets in the field data.
module internal MeshWriter =
    /// Each of so many groups gets a cell array, to look at. Further ones would make the file grow with their square.
    [<Literal>]
    let private CellArrayLimit = 64

    /// Gives the mesh's cells in the order in which they were added.
    let private addCells (mesh: Mesh) (cells: CellArrays) : int[] =
        let standard = Array.init (if mesh.Dim = 3 then mesh.CellCount else 0) (CellKinds.standardCorners mesh)
        let loopsOf (cell: int) = mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardLoop(f, cell))
        let verticesOf (cell: int) = Array.distinct (Array.concat (loopsOf cell))
        let allStandard, all = Array.forall Option.isSome standard, Seq.init mesh.CellCount id

        // meshio pairs polyhedra with their data only if they come in the order of their numbers of vertices.
        let order = Array.ofSeq (if allStandard then all else all |> Seq.sortBy (verticesOf >> Array.length))

        for cell in order do
            let loops = loopsOf cell

            if mesh.Dim = 2 then
                cells.Add(
                    (if loops.Length = 3 then 5 else 7),
                    Array.concat (CuttingUp.loopsOf (Array.collect Soup.edges loops))
                )
            elif allStandard then
                cells.Add((if loops.Length = 4 then 10 else 12), standard[cell].Value)
            else
                cells.Faces.Add loops.Length
                loops |> Array.iter (fun loop -> cells.Faces.AddRange(Array.append [| loop.Length |] loop))
                cells.Add(42, verticesOf cell)

        order

    /// A facet's VTK type and points. A curved one becomes a quadratic or a Lagrange cell, whose further nodes are added
    /// to the points.
    let private facetCell (mesh: Mesh) (layouts: Memo<Layout>) (points: ResizeArray<Point>) (f: int) : int * int[] =
        let facet, first = mesh.Facet f, points.Count
        let n, degree, reference = facet.Corners, facet.Degree, Facet.referenceCorners facet.Corners
        let kind = [| CellKinds.line; CellKinds.triangle; CellKinds.quadrilateral |][n - 2]
        let layout = layouts.Get(8 * degree + n, fun () -> VtkCells.lagrangeOfOrder kind degree)
        let add (at: Point) = points.Add(facet.Frame(at.X, at.Y).At)

        for edge in layout.Edges do
            for i in 1 .. degree - 1 do
                add (reference[edge[0]] + (float i / float degree) * (reference[edge[1]] - reference[edge[0]]))

        if n = 4 && degree = 2 then add (Point(0.5, 0.5))

        for _, inner in layout.Faces do
            for _, (i, j) in Array.sort (Array.zip inner (Bulges.innerLattice n degree)) do
                add (Point(float i / float degree, float j / float degree))

        let vtkTypes = [| [| 3; 5; 9 |]; [| 21; 22; 28 |]; [| 68; 69; 70 |] |][min 2 (degree - 1)]
        vtkTypes[n - 2], Array.append (mesh.Loops.Copy f) [| first .. points.Count - 1 |]

    let private field (name: string) (components: int) (values: 'T seq) : VtuArray =
        VtuWriter.whole "FieldData" name components (ResizeArray values)

    /// Many cell groups that are plain numbers and do not overlap, such as grains, share one array of `count` entries.
    /// Gives that, and the other groups.
    let private shareNumbered
        (naming: Naming)
        (count: int)
        (groups: (string * int[]) list)
        : VtuArray list * (string * int[]) list =
        let isNumber (name: string) =
            name.Length < 9
            && Seq.forall Char.IsAsciiDigit name
            && string (int ("0" + name)) = name
            && not (naming.Unlisted.Contains(GroupKind.Cells, name))

        let numbered, others = List.partition (fst >> isNumber) groups
        let owner, members = Array.create count -1, Array.concat (List.map snd numbered)

        for name, cells in numbered do
            cells |> Array.iter (fun cell -> owner[cell] <- int name)

        if numbered.Length > 16 && (Array.distinct members).Length = members.Length then
            [ VtuWriter.whole "CellData" VtkGroups.Numbered 1 (ResizeArray owner) ], others
        else
            [], groups

    /// `order` and `facets` are the cells and facets as they are saved, and the first `count` of them have cell arrays.
    /// Such an array has 1 for the members of a group, 2 for its facets inside the body, and 0 for the rest.
    let private groupArrays (mesh: Mesh) (order: int[]) (facets: int[]) (count: int) : VtuArray list =
        let naming, placeOf = mesh.Naming, Indices.inverse mesh.FacetCount facets
        let pieces = Lists.GroupBy(Array.map (Array.get mesh.Source) order, Array.max mesh.Source + 1)

        let saved (sources: int[]) =
            sources |> Array.distinct |> Array.filter ((>) pieces.Count) |> Array.collect pieces.Copy

        let shared, cellGroups =
            naming.CellGroups |> List.map (fun (name, cells) -> name, saved cells) |> shareNumbered naming count

        let all =
            [ for name, cells in cellGroups do
                  GroupKind.Cells, name, cells
              for KeyValue(name, own) in Groups.taggedFacets mesh do
                  GroupKind.Facets, name, own.ToArray() |> Array.map (fun f -> mesh.CellCount + placeOf[f]) ]
            |> List.filter (fun (_, _, members) -> members.Length > 0)

        let fits (kind: GroupKind, name: string, members: int[]) =
            not (naming.Unlisted.Contains(kind, name)) && members[0] < count

        let shown = all |> List.filter fits |> List.groupBy (fun (_, name, _) -> name) |> List.truncate CellArrayLimit
        let isShown = Collections.Generic.HashSet(List.map fst shown)

        let flags (parts: (GroupKind * string * int[]) list) =
            let values = Array.zeroCreate<byte> count

            for _, _, members in parts do
                for i in members do
                    values[i] <- if i < mesh.CellCount || mesh.IsBoundary facets[i - mesh.CellCount] then 1uy else 2uy

            ResizeArray values

        [ yield! shared
          for name, parts in shown do
              VtuWriter.array
                  "CellData"
                  (VtkGroups.Prefix + name)
                  1
                  (int64 count)
                  (Seq.delay (fun () -> [ flags parts ]))
          for kind, name, members in all do
              if not (fits (kind, name, members) && isShown.Contains name) then
                  field (SavedFields.arrayName naming kind name) 1 members
          for name, sources in naming.Regions do
              let cells = saved sources
              if cells.Length > 0 then field $"{SavedFields.Region}:{name}" 1 cells
          for name, edges in naming.EdgeGroups do
              field
                  (SavedFields.arrayName naming GroupKind.Edges name)
                  3
                  (edges |> Array.collect (fun (a, b) -> [| a; b |]))
          for name, points in naming.PointGroups do
              field (SavedFields.arrayName naming GroupKind.Points name) 3 points ]

    /// The numbers of points and of cells, and the arrays, of a mesh whose cracks are open.
    let private contents (mesh: Mesh) : int64 * int64 * VtuArray list =
        let cells = CellArrays()
        let points, order = ResizeArray mesh.Points, addCells mesh cells
        let facets = Indices.where mesh.FacetCount (fun f -> mesh.Tags[f] >= 0 || mesh.Facet(f).IsCurved)
        let facetCells, arePolyhedra = Array.map (facetCell mesh (Memo()) points) facets, cells.Faces.Count > 0
        if not arePolyhedra then Array.iter cells.Add facetCells
        let coordinates = points.ToArray() |> Array.collect _.ToArray(3)
        let cuts = Editing.shortCracks mesh |> Array.map (SavedFields.middleOf mesh) |> Array.distinct

        let arrays =
            [ field SavedFields.Fingerprint 1 [ SavedFields.fingerprint coordinates (cells.Connectivity.ToArray()) ]
              VtuWriter.whole "Points" "Points" 3 points
              VtuWriter.whole "Cells" "connectivity" 1 cells.Connectivity
              VtuWriter.whole "Cells" "offsets" 1 cells.Ends
              VtuWriter.whole "Cells" "types" 1 cells.Types
              if arePolyhedra then
                  VtuWriter.whole "Cells" "faces" 1 cells.Faces
                  VtuWriter.whole "Cells" "faceoffsets" 1 cells.FaceEnds
              if arePolyhedra && facets.Length > 0 then
                  let lists =
                      facetCells |> Array.collect (fun (code, own) -> Array.append [| own.Length + 1; code |] own)

                  field SavedFields.Facets 1 (Array.append [| facets.Length |] lists)
              if mesh.Naming.IsMade then field SavedFields.Made 1 [ defaultArg mesh.Naming.CadOrder 0 ]
              match mesh.Naming.Breadth with
              | Breadth.Unstated -> ()
              | Breadth.Thickness own -> field SavedFields.Thickness 1 [ own ]
              | own -> field SavedFields.Thickness 1 [ (if own.IsRevolved then 0.0 else -1.0) ]
              for box in Option.toList mesh.Naming.Image do
                  field SavedFields.Image 3 [ box.Min; box.Max ]
              if cuts.Length > 0 then field SavedFields.Cuts 3 cuts
              yield! groupArrays mesh order facets cells.Types.Count ]

        int64 points.Count, int64 cells.Types.Count, arrays

    let write (mesh: Mesh) (path: string) : unit =
        mesh.RequireWhole "Saving"

        if Files.extension path <> ".vtu" then
            Code.WrongFileName.At(path).Fail "A mesh is saved as VTU. End the name with .vtu."

        Files.writeWhole path (contents (Editing.withOpenCracks mesh) |||> VtuWriter.write)

    /// A .pvtu, and beside it so many pieces with about as many cells each.
    let writeParts (work: Work) (given: Mesh) (parts: int) (path: string) : unit =
        given.RequireWhole "Saving"

        if Files.extension path <> ".pvtu" then
            Code.WrongFileName.At(path).Fail "A mesh in parts is saved as a list of VTU files. End the name with .pvtu."

        if parts < 1 || parts > min Limits.parts given.SourceCellCount then
            Code.InvalidValue.Fail
                $"The number of parts is {parts}; for this mesh it must be from 1 to {min Limits.parts given.SourceCellCount}."

        let mesh = Editing.withOpenCracks given
        let territories, whole = Territories.ofPoints parts mesh.Centroids, Fragment.ofMesh int64 mesh

        let cellsOf =
            Lists.GroupBy(Bulk.init work mesh.CellCount (fun cell -> territories.PartAt mesh.Centroids[cell]), parts)

        let filled, cracks = Indices.where parts (fun part -> cellsOf.Length part > 0), Fragment.cracksOf mesh
        let pieceOf (index: int) = $"{IO.Path.ChangeExtension(path, null)}_{index}.vtu"

        for own in path :: List.init filled.Length pieceOf do
            if List.contains (IO.Path.GetFullPath own) given.SourceFiles then
                Code.WrongFileName.At(own).Fail
                    "That is a file that the mesh came from, which would be lost. Choose another name."

        // The list goes first and comes back last, so that it never names a mix of old and new pieces.
        Files.remove path

        let stamp =
            SavedFields.fingerprint (mesh.Points |> Array.map (fun p -> p.X + Math.PI * p.Y + Math.E * p.Z)) mesh.Sides

        let writePiece (index: int) =
            work.Report("pieces", float index / float filled.Length)
            let naming = if index = 0 then mesh.Naming else { mesh.Naming with EdgeGroups = []; PointGroups = [] }

            let piece =
                Fragment.toMesh work (Fragment.common naming) [] (Fragment.keep whole (cellsOf.Copy filled[index]))

            let points, cells, arrays = contents piece
            let near = cracks |> Array.filter (piece.Extent.Grown mesh.Slack).Contains

            let own =
                [ field
                      SavedFields.Piece
                      1
                      (List.map int64 [ index; filled.Length; cellsOf.Start[filled[index]]; stamp ])
                  if near.Length > 0 then field SavedFields.Cracks 3 near ]

            Files.writeWhole (pieceOf index) (VtuWriter.write points cells (arrays @ own))
            arrays |> List.filter (fun a -> a.Section = "Points") |> List.map (fun a -> { a with Write = ignore })

        let listed = Array.init filled.Length writePiece

        Files.writeWhole
            path
            (VtuWriter.writeIndex (List.init filled.Length (pieceOf >> IO.Path.GetFileName)) listed[0])
