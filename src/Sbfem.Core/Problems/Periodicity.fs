namespace Sbfem.Core

/// What a problem asks of a body that repeats.
module internal Periodicity =
    let nameOf (axis: int) : string = "xyz".Substring(axis, 1)

    let private require (problem: Definition) : unit =
        let axes, d = problem.Further.Periodic, problem.Mesh.Dim

        if axes[0] < 0 || Array.last axes >= d then
            Fail.problem $"""The mesh is {d}D, so it can be periodic only along {Show.list (List.init d nameOf)}."""

        if problem.Further.IsAxisymmetric && axes[0] = 0 then
            Fail.problem "A body of revolution cannot be periodic along its radius x. Make it periodic along y alone."

        for entry in Option.toList (problem.Boundaries |> Array.tryFindIndex _.Condition.IsUnbounded) do
            Fail.problem
                $"{problem.BoundaryName entry}: An unbounded medium is not built for a periodic body. Mesh enough of it, and give its far side a condition."

    let private editsOf (work: Work) (axes: int[]) (mesh: Mesh) : Edited list =
        let period = Period.Of(mesh, axes)
        SideMatching.edits work period true mesh (Seams.onSides period mesh)

    /// Whether the sides of a mesh in parts fit each other as they are. Its processes could not cut them alike.
    let fitInParts (work: Work) (axes: int[]) (mesh: Mesh) : bool =
        axes.Length = 0
        || (mesh.Dim = 3 && mesh.Parts.All(Outcome.attempt (fun () -> (editsOf work axes mesh).IsEmpty) = Ok true))

    /// A whole mesh with opposite sides cut to fit.
    let cutToFit (work: Work) (axes: int[]) (mesh: Mesh) : Mesh =
        editsOf work axes mesh |> List.fold (fun _ -> _.Mesh) mesh

    /// The same for the mesh of a problem. A part gets the cells that face its own.
    let matched (work: Work) (problem: Definition) (mesh: Mesh) : Mesh =
        let axes = problem.Further.Periodic
        if axes.Length > 0 then require problem

        match mesh.Naming.Part with
        | _ when axes.Length = 0 -> mesh
        | None -> cutToFit work axes mesh
        | Some part ->
            let reaching = if part.Periodic = axes then mesh else Partition.widened work axes part.Zones mesh

            if not (fitInParts work axes reaching) then
                mesh.RequireWhole "A periodic body in 2D, or one whose opposite sides are meshed differently,"

            reaching

    /// The facets of a matched mesh that are joined.
    let seams (problem: Definition) : Seam[] =
        if problem.Further.Periodic.Length = 0 then
            [||]
        else
            Seams.among problem.Period problem.Mesh (Seams.onSides problem.Period problem.Mesh)

    let warnings (problem: Definition) (found: Seam[]) : string list =
        [ for axis in problem.Further.Periodic do
              if not (problem.Mesh.Parts.Any(found |> Array.exists (fun seam -> seam.Shift[axis] <> 0.0))) then
                  $"The problem is periodic along {nameOf axis}, but the body has no facets that face each other on those sides of its box, so nothing is joined there." ]
