namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Solving

/// What a problem file asks for if it gives no order, uncertainty, accuracy or estimate.
module internal Defaults =
    let apply (analysis: Analysis) (stated: Problem) : Problem =
        let mesh = stated.Mesh

        // These analyses estimate by a higher order, which on a large mesh takes ten times the time and the memory.
        if not (analysis.IsStatic || analysis.IsGrowth || mesh.Naming.IsMade) && Estimation.isLarge 3.0 stated then
            let note =
                Code.NotEstimated.Warn
                    $"The mesh is large, so it was solved as it is, at order {stated.Order}, and the error is not known. Ask for an uncertainty to find it, or give an order."

            { stated with Mesh = { mesh with Notes = mesh.Notes @ [ note ] } }
        else
            { stated with
                Uncertainty = Some(if mesh.Dim = 3 then 0.01 else 0.001)
                MaxSeconds = stated.MaxSeconds |> Option.orElse (Some 120.0) }
