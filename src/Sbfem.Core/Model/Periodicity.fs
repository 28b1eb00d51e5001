namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// What a problem asks of a body that repeats.
module internal Periodicity =
    let nameOf (axis: int) : string = "xyz".Substring(axis, 1)

    let private require (problem: Problem) : unit =
        let axes, d = problem.PeriodicAxes, problem.Mesh.Dim

        if axes[0] < 0 || Array.last axes >= d then
            Code.WrongDimension.Fail
                $"""The mesh is {d}D, so it can be periodic only along {Show.list (List.init d nameOf)}."""

        if problem.IsAxisymmetric && axes[0] = 0 then
            Code.UnsupportedCombination.Fail
                "A body of revolution cannot be periodic along its radius x. Make it periodic along y alone."

        for entry in Option.toList problem.UnboundedEntry do
            Code.UnsupportedCombination.At(problem.BoundaryName entry).Fail
                "An unbounded medium is not built for a periodic body. Mesh enough of it, and give its far side a condition."

    let private editsOf (work: Work) (axes: int[]) (mesh: Mesh) : Edited list =
        let period = Period.Of(mesh, axes)
        SideMatching.edits work period true mesh (Seams.onSides period mesh)

    /// Whether the sides of a mesh in parts fit each other as they are. Its processes could not cut them alike.
    let fitInParts (work: Work) (axes: int[]) (mesh: Mesh) : bool =
        axes.Length = 0
        || (mesh.Dim = 3 && mesh.Whole.All(Outcome.attempt (fun () -> (editsOf work axes mesh).IsEmpty) = Ok true))

    /// A whole mesh with opposite sides cut to fit.
    let cutToFit (work: Work) (axes: int[]) (mesh: Mesh) : Mesh =
        editsOf work axes mesh |> List.fold (fun _ -> _.Mesh) mesh

    /// The same for the mesh of a problem. A part gets the cells that face its own.
    let matched (work: Work) (problem: Problem) (mesh: Mesh) : Mesh =
        let axes = problem.PeriodicAxes
        if axes.Length > 0 then require problem

        match mesh.Naming.Part with
        | _ when axes.Length = 0 -> mesh
        | None -> cutToFit work axes mesh
        | Some part ->
            let reaching = if part.Periodic = axes then mesh else Partition.widened work axes part.SingularBalls mesh

            if not (fitInParts work axes reaching) then
                mesh.RequireWhole "A periodic body in 2D, or one whose opposite sides are meshed differently,"

            reaching

    /// The facets of a matched mesh that are joined.
    let seams (problem: Problem) : Seam[] =
        if problem.Periodic.IsEmpty then
            [||]
        else
            Seams.among problem.Period problem.Mesh (Seams.onSides problem.Period problem.Mesh)

    let warnings (problem: Problem) (found: Seam[]) : Diagnostic list =
        [ for axis in problem.PeriodicAxes do
              if not (problem.Mesh.Whole.Any(found |> Array.exists (fun seam -> seam.Shift[axis] <> 0.0))) then
                  Code.NoEffect.Warn
                      $"The problem is periodic along {nameOf axis}, but the body has no facets that face each other on those sides of its box, so nothing is joined there." ]
