namespace Sbfem.Core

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
    }

/// Makes the first mesh of a solid for `TetAdaptive`: as few tetrahedra as can follow its surfaces without folding.
module internal CoarseMeshing =
    /// That of the facets. Few and large ones need it to follow a surface to a small share of a per cent.
    [<Literal>]
    let Degree = 6

    /// Seconds, after which Gmsh is taken to have lost its way.
    let patience: float = 300.0

    let first: CoarseSettings = { Turn = 6; Widest = 6.0; Finest = 30.0; Algorithm = 6 }

    /// Finer facets mend both faces that cross and cells that fold.
    let private ladder: CoarseSettings list =
        [ first
          { Turn = 9; Widest = 6.0; Finest = 200.0; Algorithm = 1 }
          { Turn = 14; Widest = 8.0; Finest = 400.0; Algorithm = 6 }
          { Turn = 22; Widest = 12.0; Finest = 600.0; Algorithm = 5 }
          { Turn = 36; Widest = 20.0; Finest = 1000.0; Algorithm = 6 }
          { Turn = 60; Widest = 30.0; Finest = 1000.0; Algorithm = 1 } ]

    /// `sizes` are the lines for a size that the user has given.
    let script (settings: CoarseSettings) (sizes: string list) : string list =
        [ "diameter = Sqrt((General.MaxX - General.MinX)^2 + (General.MaxY - General.MinY)^2 + (General.MaxZ - General.MinZ)^2);"
          $"Mesh.MeshSizeMax = diameter / {GmshProgram.Number settings.Widest};"
          $"Mesh.MeshSizeMin = diameter / {GmshProgram.Number settings.Finest};"
          $"Mesh.MeshSizeFromCurvature = {settings.Turn}; Mesh.MinimumCirclePoints = {min 9 settings.Turn};"
          $"Mesh.MeshSizeExtendFromBoundary = 0; Mesh.Algorithm = {settings.Algorithm};"
          yield! sizes ]

    /// The mesh mended, and the share of its volume in tetrahedra that stay folded or flat.
    let private mend (work: Work) (mesh: Mesh) : Mesh * float =
        let mended = Untangling.mended work mesh (Untangling.byTags mesh)
        let tets = mended.Tets
        let volume (tet: Tet) = abs (Jacobian.Straight tet.Shape).Determinant
        let folded = tets |> Array.filter (fun tet -> Untangling.quality tet < 0.03)
        (TetExport.edited work mesh mended).Mesh, Array.sumBy volume folded / Array.sumBy volume tets

    /// The first mesh on the ladder that is sound; or the least folded, once finer ones stop getting better.
    let best (work: Work) (attempt: CoarseSettings -> Result<Mesh, string list>) : Mesh =
        let rec climb (rest: CoarseSettings list) (found: Result<Mesh * float, string list>) =
            match rest, found with
            | [], Error errors -> GmshErrors.refuse errors
            | [], Ok(mesh, _) -> mesh
            | _, Ok(mesh, share) when share < 1e-4 -> mesh
            | settings :: finer, _ ->
                match attempt settings |> Result.map (mend work), found with
                | Ok(_, share), Ok(mesh, known) when share > 0.5 * known && known < 3e-3 -> mesh
                | Ok(_, share), Ok(_, known) when share > known -> climb finer found
                | Error _, Ok _ -> climb finer found
                | next, _ -> climb finer next

        climb ladder (Error [])
