namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// Nonlinear heat on the traces and the bubbles of S-elements, steady or at one stage of a time step. The unknowns are û; see
/// `LoadSample`. `solves` and `shifts` are as for `ShiftedSystem`. It must be disposed of.
[<Sealed>]
type internal NonlinearDynamics(dynamics: DynamicSystem, settings: Settings, solves: float, shifts: float) =
    let work, model = dynamics.Work, dynamics.Model
    let terms = HeatTerms(work, model.Setup, dynamics.Size, HeatCells.inside dynamics, HeatCells.faces work model)
    let solver, one = HeatSolver(work, terms), dynamics.Uniform 0
    let capacity = Vectors.dot work one (dynamics.InertiaOf one)
    let mutable system: ShiftedSystem option = None

    let release () : unit =
        system |> Option.iter (fun own -> (own :> IDisposable).Dispose())
        system <- None

    /// A sink is a capacity times the shift. A steady problem has nothing else there, and takes the shift 1.
    let factorise (sigma: float) (tangent: Tangent) : unit =
        let stiffness, mass, diameter = dynamics.Stiffness, dynamics.Mass, model.Mesh.Extent.Diameter

        let scaled (factor: int -> float) (scales: float[]) =
            scales |> Array.mapi (fun e scale -> if e < model.Mesh.CellCount then factor e * scale else scale)

        let capacity (e: int) =
            if sigma > 0.0 then
                tangent.Capacity e + tangent.Sink e / (sigma * Mass.capacityOf model e)
            else
                (tangent.Sink e + 1e-9 * model.Setup.Materials.Modulus[e] / (diameter * diameter))
                / Mass.capacityOf model e

        let films =
            Array.map2
                (fun (face: HeatFace) (own: FurtherMatrix) ->
                    { Facet = face.Facet; Dofs = face.Dofs; Matrix = own.Entries }: ConvectiveFacet)
                terms.Faces
                tangent.Further

        let similar = stiffness.Matrices.SimilarCells

        let stiffer =
            { stiffness with
                Matrices =
                    { stiffness.Matrices with
                        SimilarCells = { similar with Scales = scaled tangent.Stiffness similar.Scales } }
                Convection = Array.append stiffness.Convection films
                System =
                    Stiffness.withFacets
                        work
                        model
                        films
                        { stiffness.System with Scales = scaled tangent.Stiffness stiffness.System.Scales } }

        let heavier =
            mass.System.Scales
            |> Array.mapi (fun e scale ->
                if e < model.Mesh.CellCount then capacity e * scale
                elif sigma > 0.0 then scale
                else 1e-12 * scale)

        release ()

        system <-
            Some(
                new ShiftedSystem(
                    DynamicSystem(work, model, stiffer, { mass with System = { mass.System with Scales = heavier } }),
                    settings,
                    solves,
                    shifts
                )
            )

    let correct (sigma: float) (residual: float[]) : float[] =
        let change = Array.copy residual
        system.Value.Solve((if sigma > 0.0 then sigma else 1.0), change, Array.zeroCreate change.Length, [||])
        change

    let linearPart (sigma: float) (loads: float[]) : LinearPart =
        let forces (u: float[]) =
            let sum = dynamics.ForcesOf u
            if sigma > 0.0 then Vectors.add work sigma (dynamics.InertiaOf u) sum
            sum

        let allowed (change: float[]) =
            let own = Array.copy change
            dynamics.Restrict own
            own

        { Start = Array.zeroCreate dynamics.Size
          Loads = loads
          Forces = forces
          Factorise = factorise sigma
          Correct = correct sigma
          Allowed = allowed
          Patience = fun () -> 4
          Tolerance = 1e-9
          PlaceOf =
            fun dof ->
                if dof < model.Size then
                    model.PlaceOf dof
                else
                    model.Places[model.Own |> Array.findBack (fun e -> dynamics.Mass.FirstBubble[e] <= dof)].Show
                        model.Mesh.Dim }

    member _.Terms: HeatTerms = terms
    member _.System: ShiftedSystem option = system

    /// The correction for a residual, by the latest linearisation.
    member _.Correct(sigma: float, residual: float[]) : float[] = correct sigma residual

    member _.Steady(sample: LoadSample) : float[] * HeatRemainder =
        dynamics.FreeBodies().RequireLevel()
        HeatSolver(work, terms).Steady(linearPart 0.0 sample.Drive, sample.Held, one, HeatCells.isHeld model.Setup)

    /// Solves (K + σ M) û + σ × content = `loads` + remainder, until the mean error of û is below what `allowed` gives for it.
    member _.Stage
        (sigma: float, time: float, loads: float[], held: float[], guess: float[], allowed: float[] -> float)
        : float[] * HeatRemainder =
        let enough (u: float[]) (_: float[]) = allowed u ** 2.0 * (sigma * capacity + terms.Conductance)

        solver.Solve(
            { Linear = linearPart sigma loads; Time = time; Shift = sigma; Held = held; Enough = enough },
            guess
        )

    interface IDisposable with
        member _.Dispose() = release ()
