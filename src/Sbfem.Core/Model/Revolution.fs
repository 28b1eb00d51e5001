namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// The third direction of a plane mesh: a thickness, or a turn about the y axis. The equations have the weight x over the
/// greatest x, or 1; and their totals times `breadth` are those of the whole body.
module internal Revolution =
    let breadth (problem: Problem) : float =
        if problem.IsAxisymmetric then
            System.Math.Tau * problem.Mesh.Extent.Max.X
        else
            defaultArg problem.Thickness 1.0

    /// A point no farther from the axis than this lies on it.
    let axisSlack (mesh: Mesh) : float = 1e-3 * mesh.Slack + mesh.Extent.Noise

    let isOnAxis (mesh: Mesh) (f: int) : bool = (Facet.box (mesh.Facet f)).Max.X <= axisSlack mesh

    /// The length or area of a facet; in axisymmetry, that of the surface which it sweeps.
    let surface (problem: Problem) (mesh: Mesh) (f: int) : float =
        if problem.IsAxisymmetric then Measures.turnedFacet mesh f else Measures.facet mesh f

    /// The volume of a cell, with the thickness or the turn.
    let volume (problem: Problem) (mesh: Mesh) (cell: int) : float =
        if problem.IsAxisymmetric then
            Measures.ruleOnFacets mesh (Gauss.legendre 16) cell
            |> Array.sumBy (fun (at, area) -> System.Math.PI * at.X * at.X * area.X)
        else
            defaultArg problem.Thickness 1.0 * Measures.cell mesh cell

    /// Checks the problem. Axisymmetric elasticity is solved as plane strain with a hoop strain.
    let prepare (problem: Problem) : Problem =
        let mesh = problem.Mesh

        match problem.Thickness with
        | Some _ when mesh.Dim = 3 || problem.IsAxisymmetric ->
            Code.WrongDimension.Fail "A thickness is for a plane body, and this one is a solid. Remove it."
        | Some thickness -> Medium.requirePositive "The thickness" thickness |> ignore
        | None when mesh.Naming.Breadth.IsVarying && not problem.IsAxisymmetric ->
            Code.UnsupportedFile.Fail
                "The mesh file gives no one thickness for all its cells: it varies, stands in layers, at nodes or in a parameter, or only some cells are axisymmetric. Sbfem solves one thickness throughout. To solve it so, give the thickness. The materials' constants and the loads can then make up for the difference."
        | None -> ()

        if not problem.IsAxisymmetric then
            problem
        elif mesh.Dim = 3 then
            Code.WrongDimension.Fail
                "An axisymmetric problem needs a 2D mesh, which is turned about the y axis. Give one, or remove the axisymmetry."
        elif problem.Physics.IsPlaneElastic then
            Code.WrongPhysics.Fail
                "An axisymmetric body is neither in plane stress nor in plane strain. Set the physics to elasticity, or turn the axisymmetry off."
        elif mesh.Points |> Array.exists (fun p -> p.X < -(axisSlack mesh)) then
            Code.InvalidValue.Fail
                $"In axisymmetry x is the radius, but the mesh reaches to x = {Show.number mesh.Extent.Min.X}. Keep only the half with x ≥ 0."
        else
            { problem with Physics = if problem.Physics.IsElastic then PlaneStrain else Diffusion }
