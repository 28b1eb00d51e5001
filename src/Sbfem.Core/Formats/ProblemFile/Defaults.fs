namespace Sbfem.Core.Formats

open Sbfem.Core

/// What a problem file asks for if it gives no order, uncertainty, accuracy or estimate.
module internal Defaults =
    let unestimated (stated: Problem) : Problem =
        let note =
            Code.NotEstimated.Warn
                $"The solver is distributed, so the mesh was taken as it is, at order {stated.Order}, and the error is not known. Ask for an uncertainty to find it, or give an order."

        { stated with Mesh = { stated.Mesh with Notes = stated.Mesh.Notes @ [ note ] } }

    let apply (analysis: Analysis) (stated: Problem) : Problem =
        // A sudden load has waves of all lengths, so its stresses get no surer however long refinement goes on.
        let seconds = if analysis.IsTransient && stated.Physics.IsElastic then 30.0 else 120.0

        { stated with
            Uncertainty = Some(if stated.Mesh.Dim = 3 then 0.01 else 0.001)
            MaxSeconds = stated.MaxSeconds |> Option.orElse (Some seconds) }
