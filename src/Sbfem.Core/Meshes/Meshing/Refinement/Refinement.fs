namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Makes a mesh finer where it is marked. Curves are followed, and the old vertices keep their numbers.
module internal Refinement =
    /// In 2D a cell whose facets were cut is itself cut once it has more than `mostFacets`, unless it passes `isKept`.
    let apply (work: Work) (mostFacets: int) (isKept: int -> bool) (marks: CellMark[]) (mesh: Mesh) : Edited =
        let edited, rounds =
            if mesh.Dim = 2 then
                PlaneRefinement.refine work mesh marks mostFacets isKept, None
            else
                SolidRefinement.refine work mesh marks

        { edited with Mesh = Lineage.record mesh edited.FacetOrigin rounds edited.Mesh }

    /// Cuts each of some cells to half its size.
    let ofCells (work: Work) (cells: int[]) (mesh: Mesh) : Mesh =
        Array.iter mesh.RequireCell cells
        Limits.requireCells "The refined mesh" (float mesh.CellCount + float (cells.Length <<< mesh.Dim)) 2000.0
        (apply work 12 (fun _ -> false) (Array.distinct cells |> Array.sort |> Array.map CellMark.once) mesh).Mesh
