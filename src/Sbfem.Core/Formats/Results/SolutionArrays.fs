namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Solving

/// A saved solution as named arrays, and back. Curves and polynomials are stored by their values at points, so that the
/// file depends on no basis.
module internal SolutionArrays =
    let private physicses: Physics list = [ Diffusion; PlaneStress; PlaneStrain; Elasticity ]
    let private flat (points: Point[]) : float[] = points |> Array.collect _.ToArray(3)
    let private points (values: float[]) : Point[] = Array.chunkBySize 3 values |> Array.map Point.Of

    /// Rows of any lengths, as the lengths and then all entries.
    let private ragged (name: string) (rows: float[][]) : (string * float[]) list =
        [ name + ":lengths", rows |> Array.map (_.Length >> float); name, Array.concat rows ]

    let private rowsOf (arrays: Map<string, float[]>) (name: string) : float[][] =
        let values = arrays[name]

        arrays[name + ":lengths"]
        |> Array.scan (fun at length -> at + int length) 0
        |> Array.pairwise
        |> Array.map (fun (first, next) -> values[first .. next - 1])

    let private ofLists (lists: Lists) : float[][] = Array.init lists.Count (lists.Copy >> Array.map float)

    let private toLists (rows: float[][]) : Lists =
        Lists(rows |> Array.scan (fun at row -> at + row.Length) 0, Array.concat rows |> Array.map int)

    let private ofMesh (mesh: Mesh) : (string * float[]) list =
        let curve (f: int) =
            let facet = mesh.Facet f

            if facet.IsCurved then
                Array.append
                    [| float facet.Degree |]
                    (flat (
                        Reference.Of(facet.Corners, facet.Degree).Nodes
                        |> Array.map (fun at -> facet.Frame(at.X, at.Y).At)
                    ))
            else
                [||]

        [ "points", flat mesh.Points
          "centres", flat mesh.Centres
          "sides", Array.map float mesh.Sides
          "labels", mesh.Source |> Array.map (mesh.Naming.Label >> float)
          yield! ragged "facets" (ofLists mesh.Loops)
          yield! ragged "cells" (ofLists mesh.FacetsOf)
          yield! ragged "curves" (Array.init mesh.FacetCount curve) ]

    let private toMesh (dimension: int) (arrays: Map<string, float[]>) : Mesh =
        let loops, centres, corners, curves =
            toLists (rowsOf arrays "facets"), points arrays["centres"], points arrays["points"], rowsOf arrays "curves"

        let bulges (f: int) (curve: float[]) =
            if curve.Length = 0 then
                Facet.straight
            else
                let reference, nodes = Reference.Of(loops.Length f, int curve[0]), points curve[1..]

                Facet.fit (loops.Length f) (int curve[0]) (fun at ->
                    nodes[0]
                    + Array.sum (
                        Array.map2
                            (fun (shape: Point) (node: Point) -> shape.X * (node - nodes[0]))
                            (reference.Evaluate at)
                            nodes
                    ))

        { Dim = dimension
          Points = corners
          Loops = loops
          Sides = Array.map int arrays["sides"]
          Bulges = if curves |> Array.forall Array.isEmpty then [||] else Array.mapi bulges curves
          Tags = Array.create loops.Count -1
          FacetsOf = toLists (rowsOf arrays "cells")
          Centres = centres
          Source = Array.init centres.Length id
          Centroids = centres
          Naming =
            { Naming.None with
                Labels = Array.map int64 arrays["labels"]
                IsTetrahedral = arrays.ContainsKey "tetrahedra" }
          Extent = Box.Around(Array.append corners (curves |> Array.collect (fun curve -> points curve[1..])))
          Notes = []
          Lineage = None
          CellTree = Slot() }

    /// A row for each cone: its owner, its facet, its apex, its nodes along and across, its panels, and its samples.
    let private ofCones (name: string) (all: (int * Cone)[][]) : (string * float[]) list =
        ragged
            name
            [| for owner, own in Array.indexed all do
                   for f, cone in own ->
                       Array.concat
                           [ [| float owner; float f |]
                             cone.Apex.ToArray 3
                             Array.map float [| cone.Along; cone.Across; cone.Panels.Length |]
                             cone.Panels
                             cone.Values ] |]

    let private toCones (mesh: Mesh) (arrays: Map<string, float[]>) (name: string) (count: int) : (int * Cone)[][] =
        let all = Array.create count [||]

        let cone (row: float[]) =
            int row[1],
            { Facet = mesh.Facet(int row[1])
              Apex = Point.Of row[2..4]
              Along = int row[5]
              Across = int row[6]
              Panels = row[8 .. 7 + int row[7]]
              Values = row[8 + int row[7] ..] }

        rowsOf arrays name
        |> Array.groupBy (Array.head >> int)
        |> Array.iter (fun (owner, rows) -> all[owner] <- Array.map cone rows)

        all

    let private atLattice = Memo<Mat * Mat>()

    /// The matrices that take the coefficients of a polynomial to its values at `TetBasis.evenPoints`, and back.
    let private lattice (count: int) : Mat * Mat =
        atLattice.Get(
            count,
            fun () ->
                let jets = TetBasis.evenPoints (Tet.degreeOf (Array.zeroCreate count)) |> Array.map (TetBasis.at count)
                let values = Mat.Init(count, count, fun q i -> jets[q].[i].Value)
                values, Dense.inverse (Arena 0) values 0.0
        )

    let private mapped (pick: Mat * Mat -> Mat) (given: Point[]) : Point[] =
        let matrix = pick (lattice given.Length)
        Array.init given.Length (fun i -> given |> Array.mapi (fun j own -> matrix[i, j] * own) |> Array.sum)

    let private ofFunction (sampled: SampledFunction) : (string * float[]) list =
        match sampled with
        | SampledFunction.OnRays rays ->
            [ "elements", Array.map float rays.ElementOf
              "offsets", flat rays.Offsets
              "exterior", [| float rays.Exterior |]
              "shifts", flat (rays.Shifts |> Array.collect (fun (shift, drift) -> [| shift; drift |]))
              yield! ofCones "sectors" rays.Sectors ]
        | SampledFunction.InTetrahedra tets ->
            ragged "tetrahedra" (tets |> Array.map (_.Shape >> mapped fst >> flat))
            @ ragged "values" (tets |> Array.map (_.Values >> mapped fst >> flat))
            @ ragged "tractions" (tets |> Array.collect _.Tractions |> Array.map flat)

    let private toFunction (mesh: Mesh) (arrays: Map<string, float[]>) : SampledFunction =
        if arrays.ContainsKey "tetrahedra" then
            let read (name: string) = rowsOf arrays name |> Array.map (points >> mapped snd)

            Array.map3
                (fun shape values tractions -> { Shape = shape; Values = values; Tractions = tractions })
                (read "tetrahedra")
                (read "values")
                (rowsOf arrays "tractions" |> Array.map points |> Array.chunkBySize 4)
            |> SampledFunction.InTetrahedra
        else
            let offsets = points arrays["offsets"]

            SampledFunction.OnRays
                { Sectors = toCones mesh arrays "sectors" offsets.Length
                  Offsets = offsets
                  ElementOf = Array.map int arrays["elements"]
                  Exterior = int (arrays["exterior"][0])
                  Shifts = points arrays["shifts"] |> Array.chunkBySize 2 |> Array.map (fun pair -> pair[0], pair[1]) }

    /// The texts are the place and the text of each warning.
    let ofSolution (saved: SavedSolution) : string list * (string * float[]) list =
        let problem, materials = saved.Problem, saved.Materials
        let totals (all: BoundaryTotal list) = [| for own in all -> Array.ofList (own.Measure :: own.Total) |]

        [ for warning in saved.Warnings do
              yield! [ warning.Place; warning.Text ] ],
        [ "problem",
          Array.map
              float
              [| problem.Mesh.Dim
                 List.findIndex ((=) problem.Physics) physicses
                 problem.Order
                 (if problem.IsAxisymmetric then 1 else 0) |]
          "thickness", Option.toArray problem.Thickness
          "summary", [| float saved.Unknowns; saved.Energy; fst saved.Measures; snd saved.Measures |]
          "warnings", [| for warning in saved.Warnings -> float (int warning.Code) |]
          "singular points", flat saved.SingularPoints
          yield! ragged "boundary totals" (totals saved.Boundaries)
          yield! ragged "point totals" (totals saved.Points)
          yield! ofMesh problem.Mesh
          yield! ragged "media" (materials.Media |> Array.map (_.Key >> Array.ofList))
          "medium", Array.map float materials.MediumOf
          "modulus", materials.Modulus
          "material", Array.map float materials.GivenBy
          yield! ofCones "graded" materials.Graded
          yield! ofCones "thermal" materials.Thermal
          yield! ofFunction saved.Function ]

    let toSolution (texts: string[], arrays: Map<string, float[]>) : SavedSolution =
        let head, summary = Array.map int arrays["problem"], arrays["summary"]
        let mesh, physics = toMesh head[0] arrays, physicses[head[1]]

        let totals (name: string) =
            [ for row in rowsOf arrays name -> { Measure = row[0]; Total = List.ofArray row[1..] } ]

        // The first medium is that of Laplace's equation, whatever the physics.
        let medium (key: float[]) =
            SampledMaterials.mediumOf
                (if key.Length = Medium.identity.Key.Length then Diffusion
                 elif head[3] = 1 then PlaneStrain
                 else physics)
                key

        { Problem =
            { Problem.create physics mesh with
                Order = head[2]
                IsAxisymmetric = head[3] = 1
                Thickness = Array.tryHead arrays["thickness"] }
          Function = toFunction mesh arrays
          Materials =
            { Media = rowsOf arrays "media" |> Array.map medium
              MediumOf = Array.map int arrays["medium"]
              Modulus = arrays["modulus"]
              GivenBy = Array.map int arrays["material"]
              Graded = toCones mesh arrays "graded" mesh.CellCount
              Thermal = toCones mesh arrays "thermal" mesh.CellCount }
          Unknowns = int64 summary[0]
          Energy = summary[1]
          Measures = summary[2], summary[3]
          Boundaries = totals "boundary totals"
          Points = totals "point totals"
          SingularPoints = points arrays["singular points"]
          Warnings =
            [ for i, code in Array.indexed arrays["warnings"] ->
                  { Code = enum (int code); Place = texts[2 * i]; Text = texts[2 * i + 1] } ] }
