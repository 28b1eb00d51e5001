namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The equations in one space of tetrahedra, linear or not, with their last factor. It must be disposed of.
[<Sealed>]
type internal TetEquations
    (work: Work, stiffness: TetStiffness, loads: TetLoads[], contact: TetContact option, room: FactorRoom) =
    let setup, terms = loads[0].Setup, contact |> Option.fold (fun _ own -> own.Terms stiffness.Space) [||]

    let space, heat =
        stiffness.Space, setup.Materials.Dependence |> Option.map (fun _ -> TetHeat.terms work setup stiffness)

    let sinks = heat |> Option.fold (fun _ -> TetHeat.withSinks setup) [||]
    let mutable factor: TetFactor option = None

    let release () : unit =
        factor |> Option.iter (fun own -> (own :> IDisposable).Dispose())
        factor <- None

    let factorise (fronts: Fronts) (tangent: Tangent) : unit =
        let own, count, least = stiffness.System, space.Cells.Length, 1e-9 / setup.Mesh.Extent.Diameter ** 2.0

        let scaled =
            { own with Scales = Array.init own.Count (fun e -> if e < count then tangent.Stiffness e else 1.0) }

        let further =
            Bulk.map work sinks (fun cell ->
                { Unknowns = cell.Dofs
                  Entries = TetHeat.massOf space cell
                  Scale = tangent.Sink cell.Element + least * setup.Materials.Modulus[cell.Cell]
                  Near = cell.Points[0] })
            |> Array.append tangent.Further

        release ()

        factor <-
            Some(new TetFactor(work, stiffness, ElementSystem.withFurther work further scaled, further, fronts, room))

    let linearPart (fronts: Fronts) : LinearPart =
        { Start = loads[0].Prescribed
          Loads = loads[0].Vector
          Forces = fun u -> fst (stiffness.Forces(work, [| u |])).[0]
          Factorise = factorise fronts
          Correct = fun residual -> (factor.Value.Solve [| residual |])[0]
          Allowed = Array.map2 (fun isHeld change -> if isHeld then 0.0 else change) stiffness.System.Held
          Patience = fun () -> LinearPart.patience fronts
          Tolerance = TetPair.ToleranceOf setup
          PlaceOf = stiffness.PlaceOf }

    /// `added` are the nodal loads of the nonlinear terms.
    let solutionOf (values: float[]) (added: float[]) : TetSolution =
        stiffness.Motions.Centre values
        let forces, energies = (stiffness.Forces(work, [| values |]))[0]
        TetSolution.ofValues loads[0] values (Array.map2 (-) forces added, energies)

    /// Which unknowns are coupled. The further matrices have no entries yet.
    member val Pattern: ElementSystem =
        [| for term in terms do
               term.Dofs, term.Pieces[0].At[0]
           for own in Option.toList heat do
               for face in own.Faces do
                   face.Dofs, face.Points[0]
           for cell in sinks do
               cell.Dofs, cell.Points[0] |]
        |> Array.map (fun (dofs, near) -> { Unknowns = dofs; Entries = Mat(0, 0); Scale = 0.0; Near = near })
        |> fun further -> ElementSystem.withFurther work further stiffness.System

    member _.Factor: TetFactor = factor.Value

    /// The solution of each load case, and warnings. A nonlinear problem starts from an `earlier` solution on any tetrahedra.
    member _.Solve(fronts: Fronts, earlier: TetSolution option) : TetSolution[] * Diagnostic list =
        match contact, heat with
        | _, Some own ->
            let values, remainder =
                HeatSolver(work, own).Steady(linearPart fronts, [||], TetHeat.one space, HeatCells.isHeld setup)

            let linear = solutionOf values remainder.Loads

            let energies =
                linear.Energies
                |> Array.mapi (fun t energy ->
                    if own.Cells.Length = 0 then energy else let struct (more, _) = remainder.Cells[t] in energy + more)

            [| { linear with Exchanges = remainder.Exchanges; Energies = energies; Energy = Array.sum energies } |], []
        | Some own, _ ->
            let solver =
                ContactSolver(work, setup, linearPart fronts, own.Faces.Sides, terms, stiffness.Motions.Resting)

            let pressed = solver.Solve(earlier |> Option.bind _.Contact |> Option.map fst)

            [| { solutionOf pressed.Values pressed.Loads with
                   Exchanges = pressed.State.Exchanges
                   Contact = Some(pressed.State, own.PlaceOf) } |],
            pressed.Warnings
        | _ ->
            factorise fronts (Tangent.Of [||])
            TetSolution.solve work stiffness factor.Value loads, []

    interface IDisposable with
        member _.Dispose() = release ()
