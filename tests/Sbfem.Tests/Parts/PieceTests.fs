/// Meshes that are saved, and read, in pieces.
module Sbfem.Tests.PieceTests

open System
open System.IO
open Expecto
open Sbfem.Core

let private saved (parts: int) (mesh: Mesh) (work: string -> 'T) =
    inFolder (fun folder ->
        get (Mesh.saveInParts Settings.Default parts (Path.Combine(folder, "m.pvtu")) mesh)
        work (Path.Combine(folder, "m.pvtu")))

let private partsOf (ranks: int) (path: string) =
    Team.run ranks (fun settings -> get (Mesh.importPart settings MeshOptions.usual path))

let private ownCells (mesh: Mesh) = Seq.init mesh.CellCount mesh.OwnsCell |> Seq.filter id |> Seq.length

let private summary (mesh: Mesh) =
    mesh.CellCount,
    mesh.PointCount,
    mesh.FacetCount,
    List.sort (Mesh.cellGroupSizes mesh),
    List.sort (Mesh.facetGroupSizes mesh),
    List.sort (Mesh.pointGroupSizes mesh @ Mesh.edgeGroupSizes mesh)

/// Another program's file: unit squares, each with a material, in pieces that are given by their cells' corners.
let private foreign (pieces: ((float * float) list * int) list list) (work: string -> 'T) =
    let array (name: string) (more: string) (values: float seq) =
        let text = values |> Seq.map _.ToString("R", Globalization.CultureInfo.InvariantCulture)
        $"""<DataArray type="Float64" Name="{name}" {more} format="ascii">{String.Join(' ', text)}</DataArray>"""

    let piece (cells: ((float * float) list * int) list) =
        let points = List.distinct (List.collect fst cells)

        $"""<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="{points.Length}" NumberOfCells="{cells.Length}">
            <Points>{array
                         "Points"
                         "NumberOfComponents='3'"
                         [ for x, y in points do
                               yield! [ x; y; 0.0 ] ]}</Points>
            <Cells>{array "connectivity" "" [ for corner in List.collect fst cells -> List.findIndex ((=) corner) points ]}
            {array "offsets" "" [ for i in 1 .. cells.Length -> float (4 * i) ]}{array "types" "" [ for _ in cells -> 9.0 ]}</Cells>
            <CellData>{array "kind" "" [ for _, kind in cells -> kind ]}{array "left" "" [ for corners, _ in cells -> 0.5 * floor (fst corners.Head / 2.0) ]}</CellData>
            </Piece></UnstructuredGrid></VTKFile>"""

    inFolder (fun folder ->
        pieces |> List.iteri (fun i cells -> File.WriteAllText(Path.Combine(folder, $"{i}.vtu"), piece cells))
        let list = String.Concat(List.init pieces.Length (fun i -> $"<Piece Source='{i}.vtu'/>"))

        File.WriteAllText(
            Path.Combine(folder, "m.pvtu"),
            $"<VTKFile type='PUnstructuredGrid'><PUnstructuredGrid>{list}</PUnstructuredGrid></VTKFile>"
        )

        work (Path.Combine(folder, "m.pvtu")))

let private block (left: float) (width: float) (count: int) (kind: int) =
    [ for i, j in List.allPairs [ 0 .. count - 1 ] [ 0 .. count - 1 ] ->
          let x, y = left + width * float i, width * float j
          [ x, y; x + width, y; x + width, y + width; x, y + width ], kind ]

/// The flux along a bar of three blocks of 2 × 2, whose middle one conducts four times as well.
let private fluxThrough (settings: Settings) (mesh: Mesh) =
    let bar =
        diffusion 2 mesh
        |> conducting (side "2") 4.0
        |> holding (side "xmin") (number 0.0)
        |> holding (side "xmax") (number 1.0)

    (through (get (Solver.run settings bar)) (side "xmax")).Head

[<Tests>]
let tests =
    testList
        "pieces"
        [ for name in [ "strip-41.msh"; "strip.inp"; "bar-polyhedra.exo"; "version-1.vtu"; "link.dxf" ] do
              test $"{name} comes back from its pieces as from one file" {
                  let mesh = get (Mesh.load (sample name))

                  let whole =
                      inFolder (fun folder ->
                          get (Mesh.save (Path.Combine(folder, "m.vtu")) mesh)
                          get (Mesh.load (Path.Combine(folder, "m.vtu"))))

                  saved (min 5 mesh.SourceCellCount) mesh (fun path ->
                      let again = get (Mesh.load path)
                      Expect.equal (summary again, again.Diagnostics) (summary whole, []) "the counts and the groups"

                      for part in partsOf 3 path do
                          Expect.equal
                              (part.WholeCellCount, Selection.facetGroups part)
                              (int64 whole.CellCount, Selection.facetGroups again)
                              "a part"

                          near 1e-12 (Mesh.measure part) (Mesh.measure mesh) "the measure"
                          near 1e-12 (Mesh.boundaryMeasure part) (Mesh.boundaryMeasure mesh) "that of the boundary")
              }
          test "a crack between two pieces stays open" {
              let cracked = get (Mesh.cut (get (Condition.parse "z == 0.5 and x < 0.6")) (cube 4))

              saved 2 cracked (fun path ->
                  for mesh in get (Mesh.load path) :: List.ofArray (partsOf 2 path) do
                      near 1e-12 (Mesh.boundaryMeasure mesh) 7.0 "six sides, and two faces of a half"

                  near
                      1e-12
                      (Mesh.boundaryMeasure (get (Mesh.loadWith Settings.Default (Some true) path)))
                      6.0
                      "merged")
          }
          test "the stored pieces open" {
              let stored = get (Mesh.load (sample "pieces/version-1.pvtu"))

              Expect.equal
                  (summary stored)
                  (summary (get (Mesh.load (sample "version-1.vtu"))))
                  "the counts and the groups"
          }
          test "a process reads no piece but its own" {
              saved 4 (cube 8) (fun path ->
                  File.Delete(path.Replace(".pvtu", "_3.vtu"))
                  let opened = Team.run 4 (fun settings -> Mesh.importPart settings MeshOptions.usual path)
                  opened |> Array.iter (refusedAs (Code.MissingFile, [ "m_3.vtu" ])))

              saved 4 (cube 8) (fun path ->
                  Expect.allEqual (partsOf 4 path |> Array.map ownCells) 128 "one piece each"
                  Expect.allEqual (partsOf 8 path |> Array.map ownCells) 64 "half a piece each"
                  Expect.allEqual (partsOf 2 path |> Array.map ownCells) 256 "two pieces each")
          }
          test "another program's pieces are read in parts, with the groups of the whole" {
              foreign [ block 0.0 1.0 2 1; block 2.0 1.0 2 2; block 4.0 1.0 2 1 ] (fun path ->
                  let job (settings: Settings) =
                      let mesh = get (Mesh.importPart settings MeshOptions.usual path)
                      mesh.Diagnostics, fluxThrough settings mesh

                  for ranks in [ 2; 3; 5 ] do
                      for warnings, flux in Team.run ranks job do
                          Expect.isEmpty warnings "warnings"
                          near 1e-9 flux (1.0 / 2.25) "resistances in a row")
          }
          for fault, middle in [ "hanging nodes", block 2.0 0.5 4 2; "round-off", block (2.0 + 1e-15) 1.0 2 2 ] do
              test $"pieces with {fault} between them are mended, and never left apart" {
                  foreign [ block 0.0 1.0 2 1; middle; block 4.0 1.0 2 1 ] (fun path ->
                      let job (settings: Settings) =
                          let mesh = get (Mesh.importPart settings MeshOptions.usual path)
                          mesh.Diagnostics, fluxThrough settings mesh

                      for warnings, flux in Team.run 3 job do
                          warns Code.ReadWhole warnings
                          near 1e-9 flux (1.0 / 2.25) "resistances in a row")
              }
          test "pieces that touch at a point are not joined in silence" {
              foreign [ block 0.0 1.0 1 1; [ [ 1.0, 1.0; 2.0, 1.0; 2.0, 2.0; 1.0, 2.0 ], 1 ] ] (fun path ->
                  for part in partsOf 2 path do
                      warnsAs (Code.TouchingAtPoint, [ "(1, 1)" ]) part.Diagnostics)
          }
          test "a piece that is left out, or is of another mesh, is noticed" {
              let allRefuse expected (path: string) =
                  refusedAs expected (Mesh.load path)

                  Team.run 2 (fun settings -> Mesh.importPart settings MeshOptions.usual path)
                  |> Array.iter (refusedAs expected)

              saved 3 (square 6) (fun path ->
                  let pieceOf (list: string) = list.Replace(".pvtu", "_1.vtu")
                  saved 3 (square 7) (fun other -> File.Copy(pieceOf other, pieceOf path, true))
                  allRefuse (Code.DamagedFile, []) path

                  File.WriteAllLines(
                      path,
                      File.ReadAllLines path |> Array.filter (fun line -> not (line.Contains "_2.vtu"))
                  )

                  allRefuse (Code.DamagedFile, [ "1 of 3"; "1 of 2" ]) path)
          }
          test "what cannot be saved is refused" {
              saved 2 (square 2) (fun path ->
                  refusedAs
                      (Code.InvalidValue, [ "from 1 to 4" ])
                      (Mesh.saveInParts Settings.Default 5 path (square 2))

                  refusedAs (Code.WrongFileName, [ ".pvtu" ]) (Mesh.saveInParts Settings.Default 2 "m.vtu" (square 2))
                  refused Code.WrongFileName (Mesh.saveInParts Settings.Default 2 path (get (Mesh.load path))))
          } ]
