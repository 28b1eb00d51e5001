namespace Sbfem.Core

/// The third direction of a plane mesh: a thickness, or a turn about the y axis. The equations have the weight x over the
/// greatest x, or 1; and their totals times `breadth` are those of the whole body.
module internal Revolution =
    let breadth (problem: Definition) : float =
        if problem.Further.IsAxisymmetric then
            System.Math.Tau * problem.Mesh.Extent.Max.X
        else
            defaultArg problem.Further.Thickness 1.0

    /// A point no farther from the axis than this lies on it.
    let axisSlack (mesh: Mesh) : float = 1e-3 * mesh.Slack + mesh.Extent.Noise

    let isOnAxis (mesh: Mesh) (f: int) : bool = (Facet.box (mesh.Facet f)).Max.X <= axisSlack mesh

    /// The length or area of a facet; in axisymmetry, that of the surface which it sweeps.
    let surface (problem: Definition) (mesh: Mesh) (f: int) : float =
        if problem.Further.IsAxisymmetric then Measures.turnedFacet mesh f else Measures.facet mesh f

    /// Checks the problem. Axisymmetric elasticity is solved as plane strain with a hoop strain.
    let prepare (problem: Definition) : Definition =
        let mesh, further = problem.Mesh, problem.Further

        match further.Thickness with
        | Some _ when mesh.Dim = 3 || further.IsAxisymmetric ->
            Fail.problem "A thickness is for a plane body, and this one is a solid. Remove it."
        | Some thickness -> Medium.requirePositive "The thickness" thickness |> ignore
        | None -> ()

        if not further.IsAxisymmetric then
            problem
        elif mesh.Dim = 3 then
            Fail.problem
                "An axisymmetric problem needs a 2D mesh, which is turned about the y axis. Give one, or remove the axisymmetry."
        elif problem.Physics.IsPlaneElastic then
            Fail.problem
                "An axisymmetric body is neither in plane stress nor in plane strain. Set the physics to elasticity."
        elif mesh.Points |> Array.exists (fun p -> p.X < -(axisSlack mesh)) then
            Fail.problem
                $"In axisymmetry x is the radius, but the mesh reaches to x = {Show.number mesh.Extent.Min.X}. Keep only the half with x ≥ 0."
        else
            { problem with Physics = if problem.Physics.IsElastic then PlaneStrain else Diffusion }
