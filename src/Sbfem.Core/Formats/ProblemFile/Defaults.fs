namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Solving

/// What a problem file asks for if it gives no order, uncertainty, accuracy or estimate.
module internal Defaults =
    let unestimated (cause: string) (stated: Problem) : Problem =
        let note =
            Code.NotEstimated.Warn
                $"{cause}, so the mesh was taken as it is, at order {stated.Order}, and the error is not known. Ask for an uncertainty to find it, or give an order."

        { stated with Mesh = { stated.Mesh with Notes = stated.Mesh.Notes @ [ note ] } }

    let apply (analysis: Analysis) (stated: Problem) : Problem =
        let mesh = stated.Mesh

        // These analyses estimate by a higher order, which on a large mesh takes ten times the time and the memory.
        if not (analysis.IsStatic || analysis.IsGrowth) && Estimation.isLarge 3.0 stated then
            unestimated "The problem is large" stated
        else
            // A sudden load has waves of all lengths, so its stresses get no surer however long refinement goes on.
            let seconds = if analysis.IsTransient && stated.Physics.IsElastic then 30.0 else 120.0

            { stated with
                Uncertainty = Some(if mesh.Dim = 3 then 0.01 else 0.001)
                MaxSeconds = stated.MaxSeconds |> Option.orElse (Some seconds) }
