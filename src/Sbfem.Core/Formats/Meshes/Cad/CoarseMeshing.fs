namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// One way to ask Gmsh for a coarse mesh.
type internal CoarseSettings =
    {
        /// Facets to a whole turn of a curved surface.
        Turn: int
        /// The body's diameter over the longest edge, and over the shortest that curvature may ask for.
        Widest: float
        Finest: float
        /// Gmsh's number of the algorithm for surfaces.
        Algorithm: int
        /// The degree of the facets. Few and large facets need a high degree to follow a surface to a small share of a
        /// per cent.
        Degree: int
        Local: LocalSizes
    }

/// A mesh, with the corners of its faults.
[<NoEquality; NoComparison>]
type private CoarseMesh =
    {
        Mesh: Mesh
        /// The tetrahedra that stay folded or flat, and their share of the volume.
        Folded: Point[][]
        Share: float
        /// The facets that span too much of a hole or a notch.
        Wide: Point[][]
    }

/// Makes the first mesh of a solid for `TetAdaptive`: as few tetrahedra as can follow its surfaces without folding.
module internal CoarseMeshing =
    /// With at most these shares folded, a mesh is not made finer at its folds, and not finer everywhere.
    [<Literal>]
    let private Sound = 1e-4

    [<Literal>]
    let private Usable = 3e-3

    /// Seconds, after which Gmsh is taken to have lost its way.
    let patience: float = 300.0

    let first: CoarseSettings =
        { Turn = 6; Widest = 6.0; Finest = 30.0; Algorithm = 6; Degree = 6; Local = LocalSizes.None }

    /// Finer facets everywhere, for when finer ones at the faults have not helped.
    let private ladder: CoarseSettings list =
        [ first
          { first with Turn = 9; Finest = 200.0; Algorithm = 1; Degree = 5 }
          { first with Turn = 14; Widest = 8.0; Finest = 400.0; Degree = 4 }
          { first with Turn = 22; Widest = 12.0; Finest = 600.0; Algorithm = 5; Degree = 4 }
          { first with Turn = 36; Widest = 20.0; Finest = 1000.0; Degree = 4 }
          { first with Turn = 60; Widest = 30.0; Finest = 1000.0; Algorithm = 1; Degree = 3 } ]

    /// Meshes the faces, and saves them for `CadSurface`. `sizes` are the lines for a size that the user has given.
    let script (settings: CoarseSettings) (sizes: string list) : string list =
        [ "diameter = Sqrt((General.MaxX - General.MinX)^2 + (General.MaxY - General.MinY)^2 + (General.MaxZ - General.MinZ)^2);"
          $"Mesh.MeshSizeMax = diameter / {GmshProgram.Number settings.Widest};"
          $"Mesh.MeshSizeMin = diameter / {GmshProgram.Number settings.Finest};"
          $"Mesh.MeshSizeFromCurvature = {settings.Turn}; Mesh.MinimumCirclePoints = {min 9 settings.Turn};"
          $"Mesh.MeshSizeExtendFromBoundary = 0; Mesh.Algorithm = {settings.Algorithm}; Mesh.LcIntegrationPrecision = 1e-3;"
          yield! sizes
          for face in settings.Local.Faces do
              $"MeshSizeFromBoundary Surface{{{face}}} = 1;"
          for KeyValue(curve, count) in settings.Local.Segments do
              $"Transfinite Curve{{{curve}}} = {count + 1};"
          "Mesh 2;"
          "General.AbortOnError = 0; Mesh.SaveAll = 1; SetOrder 2; Save \"faces.msh\";"
          "General.AbortOnError = 4; Mesh.SaveAll = 0;" ]

    /// Whether a boundary triangle is hollow, and turns by over 125 degrees along an edge. It then misses the angles at
    /// its ends, so that a smooth notch would seem to have sharp ones.
    let private isTooWide (mesh: Mesh) (f: int) : bool =
        let facet, sense = mesh.Facet f, mesh.Sense(f, max mesh.Sides[2 * f] mesh.Sides[2 * f + 1])

        let isWide (a: Frame) (b: Frame) =
            sense * (a.Normal.Unit - b.Normal.Unit).Dot((b.At - a.At).Unit) > 2.0 * sin (62.5 * System.Math.PI / 180.0)

        facet.IsCurved
        && (let corners = Facet.referenceCorners 3 |> Array.map (fun at -> facet.Frame(at.X, at.Y))
            [ 0..2 ] |> List.exists (fun i -> isWide corners[i] corners[(i + 1) % 3]))

    let private mend (work: Work) (mesh: Mesh) : CoarseMesh =
        let mended = Untangling.mended work mesh (Untangling.byTags mesh)
        let tets = mended.Tets
        let volume (tet: Tet) = abs (Jacobian.Straight tet.Shape).Determinant
        let folded = tets |> Array.filter (fun tet -> Untangling.quality tet < 0.03)

        { Mesh = (TetExport.edited work mesh mended).Mesh
          Folded = folded |> Array.map (fun tet -> tet.Shape[..3])
          Share = Array.sumBy volume folded / Array.sumBy volume tets
          Wide =
            mesh.BoundaryFacets()
            |> Array.filter (isTooWide mesh)
            |> Array.map (fun f -> Array.init 3 (mesh.Facet f).Corner) }

    /// Below 1 the faults do no harm.
    let private flaw (own: CoarseMesh) : float = own.Share / Sound + float own.Wide.Length

    /// Meshes with some settings, and again with smaller facets where those cross, span too much or fold a tetrahedron,
    /// while that helps. If most of a thin shell crosses itself, the ladder does better.
    let private locally
        (work: Work, gmsh: GmshProgram)
        (attempt: CoarseSettings -> Result<Mesh, string list>)
        (start: CoarseSettings)
        : Result<CoarseMesh, string list> =
        let rec retry (left: int) (settings: CoarseSettings) (known: CoarseMesh option) =
            let found = attempt settings |> Result.map (mend work)

            let again (left: int) (best: CoarseMesh option) (sizesOn: CadSurface -> LocalSizes) =
                let finer =
                    (if left > 0 then gmsh.Take "faces.msh" else None)
                    |> Option.map CadSurface
                    |> Option.map (fun surface -> surface, sizesOn surface)
                    |> Option.filter (fun (surface, sizes) ->
                        sizes <> settings.Local && (found.IsOk || start.Turn > 20 || surface.ShareOn sizes.Faces < 0.3))

                match finer with
                | Some(_, sizes) -> retry left { settings with Local = sizes } best
                | None -> best |> Option.fold (fun _ -> Ok) found

            match found, known with
            | Ok own, Some other when flaw own > 0.5 * flaw other -> Ok(if flaw own < flaw other then own else other)
            | Ok own, _ when flaw own < 1.0 -> found
            | Ok own, _ ->
                again (if known.IsNone then 2 else left - 1) (Some own) (fun surface ->
                    // To follow its curves is not enough for a face whose facets are too wide.
                    let wide = Array.collect surface.MostBent own.Wide
                    let sizes = { settings.Local with Faces = settings.Local.Faces + Set(wide |> Array.map _.Face) }
                    surface.Finer(Array.append wide (Array.collect surface.MostBent own.Folded), sizes))
            | Error _, _ -> again (left - 1) known (fun surface -> surface.Finer(surface.Crossing(), settings.Local))

        retry 6 start None

    /// The first mesh on the ladder that is hardly folded; or the least folded, once finer ones stop getting better.
    let best (work: Work, gmsh: GmshProgram) (attempt: CoarseSettings -> Result<Mesh, string list>) : Mesh =
        let rec climb (rest: CoarseSettings list) (found: Result<CoarseMesh, string list>) =
            match rest, found with
            | [], Error errors -> GmshErrors.refuse errors
            | [], Ok own -> own.Mesh
            | _, Ok own when own.Share < Usable -> own.Mesh
            | settings :: finer, _ ->
                match locally (work, gmsh) attempt settings, found with
                | Ok own, Ok known when own.Share > known.Share -> climb finer found
                | Error _, Ok _ -> climb finer found
                | next, _ -> climb finer next

        climb ladder (Error [])
