namespace Sbfem.Core.Solving

open System
open System.Collections.Concurrent
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// One element with its local space set up. It must be locked while in use.
[<NoEquality; NoComparison>]
type internal PreparedElement =
    { Outline: Outline
      Cell: ILocalCell
      Particular: Particular option
      // The traces that were last continued into the element, and the result.
      mutable Latest: (Traces * (CellField * RigidMotion)) option }

    /// Roughly what it holds once its interior has been asked for.
    static member Bytes(unknowns: int) : float = 200.0 * float unknowns * float unknowns + 1e4

/// The elements of a model with their matrices and their particular solutions to one load case. Any element can be prepared for
/// questions, also those that are not owned.
[<Sealed>]
type internal LoadedElements(model: DiscreteModel, stiffness: Stiffness, loads: Loads) =
    let matrices, deformations, particulars, sampled =
        stiffness.Matrices, stiffness.Deformations, loads.Particulars, loads.Sampled

    /// Prepared elements can be found until the garbage collector takes them. The latest are kept from it.
    let known, latest, keptBytes =
        ConcurrentDictionary<int, WeakReference<PreparedElement>>(), Queue<PreparedElement>(), ref 0.0

    /// 4 MB, and room for the patches, which are asked for often and are slow to prepare.
    let budget =
        4e6
        + min
            2.5e8
            (List.sumBy (model.Dofs.Length >> PreparedElement.Bytes) [ model.Mesh.CellCount .. model.Count - 1 ])

    let keep (element: PreparedElement) : unit =
        lock latest (fun () ->
            latest.Enqueue element
            keptBytes.Value <- keptBytes.Value + PreparedElement.Bytes element.Outline.Unknowns

            while keptBytes.Value > budget && latest.Count > 1 do
                keptBytes.Value <- keptBytes.Value - PreparedElement.Bytes(latest.Dequeue().Outline.Unknowns))

    let create (e: int) : PreparedElement =
        let outline = model.NewOutline()
        model.Load(outline, e)

        let cell =
            Arena.Scratch.Scope(fun () ->
                model.LocalCell(Work.Serial, Arena 0, outline, e, matrices.Known(Arena 0, e), false))

        let particular =
            match particulars[e], sampled.TryGetValue e with
            | Some own, _ -> Some own
            | None, (true, loading) -> Some(cell.SolveParticular(outline, loading))
            | None, _ -> CellLoads.respond model outline e cell

        { Outline = outline; Cell = cell; Particular = particular; Latest = None }

    member _.Model: DiscreteModel = model
    member _.Matrices: ElementMatrices = matrices
    member _.Deformations: Deformations = deformations

    /// The particular solutions of the owned, loaded cells, and of all patches.
    member _.Particulars: Particulars = particulars

    member _.Prepare(e: int) : PreparedElement =
        let mutable element = Unchecked.defaultof<PreparedElement>
        let isKnown, reference = known.TryGetValue e

        if not (isKnown && reference.TryGetTarget &element) then
            element <- create e
            known[e] <- WeakReference<PreparedElement> element
            keep element

        element
