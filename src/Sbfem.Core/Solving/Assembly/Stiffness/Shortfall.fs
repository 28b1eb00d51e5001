namespace Sbfem.Core.Solving

open Sbfem.Core

/// How much of a load, in one part of a mesh, its cells or facets get wrong.
[<NoEquality; NoComparison>]
type internal Shortfall =
    {
        /// The entry, and which of its fields.
        Load: int * int
        Wrong: float
        Whole: float
        /// From the share that is wrong in the whole mesh.
        Warning: float -> Diagnostic
    }

module internal Shortfall =
    /// A warning for each entry of which more than a share is wrong. It names the place where most is wrong.
    let warnings (whole: Whole) (allowed: float) (found: Shortfall[]) : Diagnostic list =
        let all = whole.Concat [| for own in found -> own.Load, own.Wrong, own.Whole |]

        [ for own in found do
              let _, wrong, whole = all |> Array.filter (fun (load, _, _) -> load = own.Load) |> Array.unzip3

              if own.Wrong = Array.max wrong && Array.sum wrong > allowed * Array.sum whole then
                  fst own.Load, own.Warning(Array.sum wrong / Array.sum whole) ]
        |> List.distinctBy fst
        |> List.map snd
