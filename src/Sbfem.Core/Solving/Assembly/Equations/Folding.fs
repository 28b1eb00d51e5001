namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics

/// Periodic constraints: each copy of a node hands its equations to its original, and takes that one's values.
module internal Folding =
    /// Adds the entries of the copies to those of their originals, and leaves zeros.
    let fold (periodicNodes: PeriodicNodes) (components: int) (r: float[]) : unit =
        periodicNodes.Each(
            components,
            fun copy original ->
                r[original] <- r[original] + r[copy]
                r[copy] <- 0.0
        )

    let unfold (periodicNodes: PeriodicNodes) (components: int) (x: float[]) : unit =
        periodicNodes.Each(components, fun copy original -> x[copy] <- x[original])

    /// An element that reaches from one side to the other has some unknowns twice. This sums their rows and columns.
    let private condensed (work: Work) (system: ElementSystem) (doubled: int[]) : ElementSystem =
        let isDoubled = Indices.inverse system.Count doubled
        let own = doubled |> Array.map (system.Dofs.Copy >> Array.distinct)
        let matrices, matrixOf = ResizeArray system.Matrices, Array.copy system.MatrixOf
        let known = Dictionary<int * int[], int>(HashIdentity.Structural)

        for i in Indices.where doubled.Length (fun i -> system.MatrixOf[doubled[i]] >= 0) do
            let e = doubled[i]
            let places, whole = system.Dofs.Copy e |> Array.map (fun dof -> Array.IndexOf(own[i], dof)), system.Matrix e

            if known.TryAdd((system.MatrixOf[e], places), matrices.Count) then
                let sum = (Arena 0).Packed(own[i].Length, own[i].Length)
                Array.Clear(sum.Data, sum.Offset, sum.Rows * sum.Cols)

                for a in 0 .. places.Length - 1 do
                    for b in 0 .. places.Length - 1 do
                        sum.Add(places[a], places[b], whole[a, b])

                matrices.Add(Stored.Of sum)

            matrixOf[e] <- known[(system.MatrixOf[e], places)]

        let listOf (e: int) = if isDoubled[e] < 0 then system.Dofs.Copy e else own[isDoubled[e]]

        let changed =
            { system with
                Dofs =
                    Bulk.lists work system.Count (fun e -> (listOf e).Length) (fun e items at ->
                        (listOf e).CopyTo(items, at))
                Matrices = matrices.ToArray()
                MatrixOf = matrixOf }

        if system.Packs.Count > 0 then ElementSystem.unshared work changed else changed

    /// The system on the originals.
    let system (work: Work) (periodicNodes: PeriodicNodes) (components: int) (whole: ElementSystem) : ElementSystem =
        let given, originals = whole.Dofs.Items, periodicNodes.OriginalOf

        let items =
            Bulk.init work given.Length (fun i -> originals[given[i] / components] * components + given[i] % components)

        let renamed = { whole with Dofs = Lists(whole.Dofs.Start, items) }

        let hasDouble (e: int) =
            let mutable found = false

            for i in whole.Dofs.Start[e] .. whole.Dofs.Start[e + 1] - 1 do
                if items[i] <> given[i] then
                    found <- found || MemoryExtensions.Count(renamed.Dofs.Span e, items[i]) > 1

            found

        match Bulk.where work whole.Count hasDouble with
        | [||] -> renamed
        | doubled -> condensed work renamed doubled

    /// For each unknown of an original with copies: itself and theirs.
    let private sets (periodicNodes: PeriodicNodes) (components: int) : int[][] =
        [| for original, copies in Array.groupBy (Array.get periodicNodes.OriginalOf) periodicNodes.Copies do
               for c in 0 .. components - 1 ->
                   Array.append [| original |] copies |> Array.map (fun node -> node * components + c) |]

    /// Gives all copies of a held unknown the mean of the values that are prescribed for them, and warns if those differ.
    let share (model: DiscreteModel) (isHeld: bool[]) (values: float[]) : Diagnostic list =
        let gaps =
            [| for all in sets model.PeriodicNodes model.Components do
                   match all |> Array.filter (Array.get isHeld) |> Array.map (Array.get values) with
                   | [||] -> ()
                   | given ->
                       all |> Array.iter (fun dof -> values[dof] <- Array.average given)
                       if model.Nodes.CountsDof all[0] then Array.max given - Array.min given, all[0] |]

        let range =
            if model.Setup.HasSeams then
                let held =
                    Indices.where values.Length (fun dof -> isHeld[dof] && model.Nodes.CountsDof dof)
                    |> Array.map (Array.get values)

                model.Mesh.Whole.Max(Array.fold max -infinity held) - model.Mesh.Whole.Min(Array.fold min infinity held)
            else
                0.0

        [ for gap, dof in gaps |> Array.sortDescending |> Array.truncate 1 do
              if gap > 0.05 * range + 1e-9 * abs values[dof] then
                  Code.ValueJumps.Warn
                      $"The prescribed {model.Physics.Words.Value} at {model.Space.Positions().[dof / model.Components].Show model.Mesh.Dim} differs by {Show.rough gap} from that on the opposite side, to which it is joined. Both get the mean. Make it periodic too." ]

    /// Moves the residual of each copy that no support acts on to one that a support does act on.
    let toSupports (model: DiscreteModel) (isSupported: int -> bool) (residual: float[]) : unit =
        for all in sets model.PeriodicNodes model.Components do
            let supported, others = Array.partition isSupported all

            for dof in (if supported.Length = 0 then [||] else others) do
                residual[supported[0]] <- residual[supported[0]] + residual[dof]
                residual[dof] <- 0.0
