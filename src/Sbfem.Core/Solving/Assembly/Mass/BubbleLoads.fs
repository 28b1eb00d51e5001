namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// What sources put on the bubbles. It follows from their static particular solutions, as a(particular solution, bubble).
module internal BubbleLoads =
    /// In the scaled cell.
    let ofParticular (dynamics: DynamicSystem) (e: int) (particular: Particular) : float[] =
        let model, bubbles = dynamics.Model, dynamics.Mass.BubblesOf e

        if e >= model.Mesh.CellCount then
            let own = dynamics.Mass.Open[e - model.Mesh.CellCount]
            lock own (fun () -> own.Mass.Loads particular)
        elif (model.LocalSpace e).IsScaledBoundary then
            bubbles.Mix(RawMass.loadsOn (float model.Mesh.Dim) bubbles.Powers bubbles.Duals particular)
        else
            bubbles.Mix(Array.init bubbles.Duals.Rows (Dense.dot particular.Inside 0 bubbles.Duals))

    /// Writes the loads on the bubbles of the closed cells.
    let write (dynamics: DynamicSystem) (loaded: DiscreteModel) (particulars: Particulars) (target: float[]) : unit =
        let cells = loaded.Chosen(dynamics.Work, fun e -> e < loaded.Mesh.CellCount && CellLoads.isLoaded loaded e)

        Bulk.each dynamics.Work cells.Length (fun i ->
            let e = cells[i]

            Dense.add
                dynamics.Stiffness.Matrices.Scales[e]
                (Mat.OfRow(ofParticular dynamics e particulars[e].Value))
                (dynamics.Mass.Amounts(target, e)))

    /// The particular solution of an element to ρ times a source, by itself.
    let private withCapacity (model: DiscreteModel) (outline: Outline) (e: int) (cell: ILocalCell) : Particular =
        let setup = model.Setup

        let weighted (owner: int) (source: Density) : Density =
            fun points output ->
                source points output

                Dense.scaleColumns
                    false
                    (Mat.OfRow(LocalMaterial.capacities setup owner points[.. output.Cols - 1]))
                    output
                    output

        let forces =
            Mat(
                (if e < model.Mesh.CellCount then model.Space.Order + 5 else RayData.degree setup + 3),
                outline.Unknowns
            )

        Arena.Scratch.Scope(fun () ->
            Loading.addSource
                outline
                (fun s -> setup.Source(model.CellOf(e, s)) |> Option.map (weighted (model.CellOf(e, s))))
                forces

            cell.SolveParticular(outline, { Loading.none model.Components with Forces = forces }))

    /// ∫ ρ f v for every function v of the basis, where f is the source of a model that has no other loads.
    let private integrate (dynamics: DynamicSystem) (model: DiscreteModel) : float[] =
        let work, matrices, cells, c =
            dynamics.Work, dynamics.Stiffness.Matrices, model.Mesh.CellCount, model.Components

        let particulars, found = Particulars(model.Count, c), Array.zeroCreate dynamics.Size
        let isByItself (e: int) = e >= cells || model.Setup.Materials.Capacity.Varies[e]

        LocalCells.iterate work model matrices (model.Chosen(work, isByItself)) ignore (fun () outline e cell _ ->
            particulars.Set(e, Some(withCapacity model outline e cell)))
        |> ignore

        CellLoads.complete work model matrices particulars |> ignore
        let scale (e: int) = matrices.Scales[e] * (if isByItself e then 1.0 else Mass.capacityOf model e)

        Bulk.each work model.Own.Length (fun i ->
            let e = model.Own[i]

            Dense.add
                (scale e)
                (Mat.OfRow(ofParticular dynamics e particulars[e].Value))
                (dynamics.Mass.Amounts(found, e)))

        for e in model.Own do
            let dofs, vector = model.Dofs.Copy e, particulars.Vector(e).ToArray()

            // The unknowns on held side faces share what the others leave of the whole.
            if e >= cells then
                let held, whole =
                    dynamics.Mass.Open[e - cells].Mass.Held,
                    Loading.resultant particulars[e].Value.Loading (float model.Mesh.Dim)

                for a, own in held |> Array.groupBy (fun i -> i % c) do
                    let rest = [| a..c .. dofs.Length - 1 |] |> Array.sumBy (fun i -> whole[i] - vector[i])
                    own |> Array.iter (fun i -> vector[i] <- rest / float own.Length)

            dofs |> Array.iteri (fun i dof -> found[dof] <- found[dof] + scale e * vector[i])

        model.Nodes.Sum found
        found

    /// ∫ ρ f v for every function v of the basis, and warnings. The level of f goes through M itself, so that a high one
    /// costs no digits.
    let ofFunction (dynamics: DynamicSystem) (name: string) (fields: Field list) : float[] * Diagnostic list =
        let model, found = dynamics.Model, Array.zeroCreate dynamics.Size
        let withSource (own: Field list) = model.With(model.Setup.WithLoads(LoadChange.toZero).WithSource(name, own))

        let levels =
            Fail.within name (fun () ->
                [ for field in fields ->
                      (Field.values
                          field
                          model.Mesh.Slack
                          [| Array.head (model.Mesh.Whole.Concat model.Mesh.Centroids[..0]) |])[0] ])

        for c, level in List.indexed levels do
            if level <> 0.0 then Vectors.add dynamics.Work level (dynamics.InertiaOf(dynamics.Uniform c)) found

        if fields |> List.forall (Field.constant >> Option.isSome) then
            found, []
        else
            Vectors.add dynamics.Work 1.0 (integrate dynamics (withSource fields)) found

            if List.exists ((<>) 0.0) levels then
                Vectors.add dynamics.Work -1.0 (integrate dynamics (withSource (List.map Field.Constant levels))) found

            found, SharpSources.warnings dynamics.Work "formula" (withSource fields).Setup
