namespace Sbfem.Core

/// What sources put on the bubbles. It follows from their static responses, as a(response, bubble).
module internal BubbleLoads =
    /// In the unit cell.
    let ofResponse (pencil: Pencil) (e: int) (response: Response) : float[] =
        let model, bubbles = pencil.Model, pencil.Mass.BubblesOf e

        if e >= model.Mesh.CellCount then
            let own = pencil.Mass.Open[e - model.Mesh.CellCount]
            lock own (fun () -> own.Mass.Loads response)
        elif (model.LocalSpace e).IsScaledBoundary then
            bubbles.Mix(RawMass.loadsOn (float model.Mesh.Dim) bubbles.Powers bubbles.Duals response)
        else
            bubbles.Mix(Array.init bubbles.Duals.Rows (Dense.dot response.Inside 0 bubbles.Duals))

    /// Writes the loads on the bubbles of the closed cells.
    let write (pencil: Pencil) (loaded: DiscreteModel) (responses: Responses) (target: float[]) : unit =
        let cells = loaded.Chosen(pencil.Work, fun e -> e < loaded.Mesh.CellCount && CellLoads.isLoaded loaded e)

        Bulk.each pencil.Work cells.Length (fun i ->
            let e = cells[i]

            Dense.add
                pencil.Stiffness.Matrices.Scales[e]
                (Mat.OfRow(ofResponse pencil e responses[e].Value))
                (pencil.Mass.Amounts(target, e)))

    /// The response of an element to ρ times a source, by itself.
    let private withCapacity (model: DiscreteModel) (outline: Outline) (e: int) (cell: ILocalCell) : Response =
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

            cell.Respond(outline, { Loading.none model.Components with Forces = forces }))

    /// ∫ ρ f v for every function v of the basis, where f is the source of a model that has no other loads.
    let private integrate (pencil: Pencil) (model: DiscreteModel) : float[] =
        let work, matrices, cells, c = pencil.Work, pencil.Stiffness.Matrices, model.Mesh.CellCount, model.Components
        let responses, found = Responses(model.Count, c), Array.zeroCreate pencil.Size
        let isByItself (e: int) = e >= cells || model.Setup.Materials.Capacity.Varies[e]

        LocalCells.iterate work model matrices (model.Chosen(work, isByItself)) ignore (fun () outline e cell _ ->
            responses.Set(e, Some(withCapacity model outline e cell)))
        |> ignore

        CellLoads.complete work model matrices responses |> ignore
        let scale (e: int) = matrices.Scales[e] * (if isByItself e then 1.0 else Mass.capacityOf model e)

        Bulk.each work model.Own.Length (fun i ->
            let e = model.Own[i]
            Dense.add (scale e) (Mat.OfRow(ofResponse pencil e responses[e].Value)) (pencil.Mass.Amounts(found, e)))

        for e in model.Own do
            let dofs, vector = model.Dofs.Copy e, responses.Vector(e).ToArray()

            // The unknowns on held side faces share what the others leave of the whole.
            if e >= cells then
                let held, whole =
                    pencil.Mass.Open[e - cells].Mass.Held,
                    Loading.resultant responses[e].Value.Loading (float model.Mesh.Dim)

                for a, own in held |> Array.groupBy (fun i -> i % c) do
                    let rest = [| a..c .. dofs.Length - 1 |] |> Array.sumBy (fun i -> whole[i] - vector[i])
                    own |> Array.iter (fun i -> vector[i] <- rest / float own.Length)

            dofs |> Array.iteri (fun i dof -> found[dof] <- found[dof] + scale e * vector[i])

        model.Nodes.Sum found
        found

    /// ∫ ρ f v for every function v of the basis, and warnings. The level of f goes through M itself, so that a high one
    /// costs no digits.
    let ofFunction (pencil: Pencil) (name: string) (fields: Field list) : float[] * Diagnostic list =
        let model, found = pencil.Model, Array.zeroCreate pencil.Size
        let withSource (own: Field list) = model.With(model.Setup.WithLoads(LoadChange.toZero).WithSource(name, own))

        let levels =
            Fail.within name (fun () ->
                [ for field in fields ->
                      (Field.values field model.Mesh.Slack [| Array.head (model.Mesh.Whole.Concat model.Mesh.Centroids[..0]) |])[0] ])

        for c, level in List.indexed levels do
            if level <> 0.0 then Vectors.add pencil.Work level (pencil.InertiaOf(pencil.Uniform c)) found

        if fields |> List.forall (Field.constant >> Option.isSome) then
            found, []
        else
            Vectors.add pencil.Work 1.0 (integrate pencil (withSource fields)) found

            if List.exists ((<>) 0.0) levels then
                Vectors.add pencil.Work -1.0 (integrate pencil (withSource (List.map Field.Constant levels))) found

            found,
            SharpSources.warnings pencil.Work "formula" (withSource fields).Setup
