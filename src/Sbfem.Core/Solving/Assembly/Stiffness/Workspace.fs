namespace Sbfem.Core.Solving

open System
open Sbfem.Core.Numerics

/// What one thread needs to work through elements. Workspaces are kept and used again.
[<Sealed>]
type internal Workspace private () =
    static let idle = Collections.Concurrent.ConcurrentBag<Workspace>()

    /// For what serves all cells of one shape.
    member val ForShape = Arena(1 <<< 16)

    /// The arena for what is needed during one cell.
    member val ForCell = Arena(1 <<< 16)

    static member Use(body: Workspace -> 'T) : 'T =
        let workspace =
            match idle.TryTake() with
            | true, found -> found
            | _ -> Workspace()

        try
            Arena.Scratch.Scope(fun () ->
                workspace.ForShape.Scope(fun () -> workspace.ForCell.Scope(fun () -> body workspace)))
        finally
            idle.Add workspace
