namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The unknowns of a mode or of one time.
[<NoEquality; NoComparison>]
type internal State =
    {
        /// û: the traces less the prescribed values, and the bubbles.
        Free: float[]
        /// What the equations leave on each unknown, with the inertia. It is used up.
        Residual: float[]
        /// Traces whose forces the damping adds to those of `Free`; empty for none.
        Viscous: float[]
        /// What nonlinear heat adds. The residual has its loads already.
        Remainder: HeatRemainder option
    }

/// Makes a `Solution` of a mode or of one time. A bubble is the particular solution to a source, so with those particular solutions the
/// function is a static solution, and all that is asked of one can be asked of it.
module internal Snapshot =
    /// The particular solution to what acts on an open cell and to the sources of its bubbles.
    let private ofOpenCell (dynamics: DynamicSystem) (free: float[]) (e: int) (given: Particular) : Particular =
        let own = dynamics.Mass.Open[e - dynamics.Model.Mesh.CellCount]

        let loading =
            own.Mass.Sources.AddTo(given.Loading, own.Mass.Bubbles.Raw(dynamics.Mass.Amounts(free, e)).Row(0).ToArray())

        lock own (fun () -> Arena.Scratch.Scope(fun () -> own.Cell.SolveParticular(own.Outline, loading)))

    /// The cell's balance counts the bubbles' sources as loads, where the equations count the inertia. So the held side
    /// faces give back what those sources put on them.
    let private addRim
        (dynamics: DynamicSystem)
        (solution: DiscreteFunction)
        (state: State)
        (changes: float[])
        (e: int)
        : unit =
        let model, own = dynamics.Model, dynamics.Mass.Open[e - dynamics.Model.Mesh.CellCount]
        let c, dofs, scale = model.Components, model.Dofs.Copy e, dynamics.Stiffness.Matrices.Scales[e]

        if own.Mass.Held.Length > 0 then
            let unloaded = { Loading = Loading.none c; Vector = [||]; Energy = 0.0; Inside = Mat() }
            let ofBubbles = ofOpenCell dynamics state.Free e unloaded
            let whole = Loading.resultant ofBubbles.Loading (float model.Mesh.Dim)

            let viscous =
                if state.Viscous.Length = 0 then
                    Array.zeroCreate dofs.Length
                else
                    dynamics.Unheld.ForcesOf(Traces.Of(state.Viscous, None), e)

            for a, held in own.Mass.Held |> Array.groupBy (fun i -> i % c) do
                let rest =
                    [| a..c .. dofs.Length - 1 |]
                    |> Array.sumBy (fun i -> scale * (whole[i] - ofBubbles.Vector[i]) - viscous[i])

                for i in held do
                    changes[dofs[i]] <- changes[dofs[i]] + (solution.Balance e).AtFacets[i] + rest / float held.Length

    /// The sources of closed cells are in the residual already, and need not be assembled again.
    let private withoutClosedSources (model: DiscreteModel) : DiscreteModel =
        let materials = model.Setup.Materials

        let inOpenCells (entries: int[]) =
            entries |> Array.mapi (fun cell entry -> if model.ElementOf cell = cell then -1 else entry)

        model.With(
            model.Setup.With
                { materials with
                    SourceOf = inOpenCells materials.SourceOf
                    TemperatureBy = inOpenCells materials.TemperatureBy }
        )

    /// `loaded` is the model under the loads of that time.
    let create
        (dynamics: DynamicSystem)
        (asked: Problem)
        (loaded: DiscreteModel)
        (state: State)
        (warnings: Diagnostic list, statistics: Statistics)
        : SolutionData =
        let mass, cells, c, free = dynamics.Mass, loaded.Mesh.CellCount, loaded.Components, state.Free
        let amounts (e: int) = mass.Amounts(free, e)
        let loads = LoadSample.loadsOf dynamics (withoutClosedSources loaded)

        let particulars =
            Particulars(
                loaded.Count,
                c,
                fun e -> if loaded.Dofs.Length e = 0 then None else Some(mass.Particular(loaded, e, amounts e))
            )

        for e in cells .. loaded.Count - 1 do
            particulars.Set(
                e,
                if loaded.Owns e then
                    Some(ofOpenCell dynamics free e loads.Particulars[e].Value)
                else
                    loads.Particulars[e]
            )

        let prescribed = loads.Prescribed.Values

        let traces =
            Traces.Of(Bulk.init dynamics.Work loaded.Size (fun i -> free[i] + prescribed[i]), loads.Prescribed.Levels)

        let solution =
            DiscreteFunction(
                LoadedElements(loaded, dynamics.Stiffness, { loads with Particulars = particulars }),
                traces
            )

        let changes = Array.zeroCreate loaded.Size
        let mutable energy = 0.0

        for e in loaded.Own do
            if e < cells then
                let own = amounts e
                energy <- energy + dynamics.Stiffness.Matrices.Scales[e] * Dense.dot own 0 own 0
            else
                energy <- energy + (solution.Balance e).Energy
                addRim dynamics solution state changes e

        loaded.Nodes.Sum changes
        Vectors.add dynamics.Work 1.0 changes state.Residual

        let whole =
            dynamics.Unheld.Forces(traces).CellEnergy
            + loaded.Whole.Total energy
            + (state.Remainder |> Option.fold (fun _ own -> own.Energy) 0.0)

        let exchanged = { loads with Exchanges = state.Remainder |> Option.fold (fun _ own -> own.Exchanges) [||] }

        let totals =
            Totals.ofResidual (dynamics.Supports.Ties, dynamics.Stiffness) exchanged solution (whole, state.Residual)

        SolutionData(asked, solution, totals, warnings, statistics, 1e-12)
