namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// One load case, sampled. Once this is made, none of the user's functions is called again.
[<NoEquality; NoComparison>]
type internal Loads =
    {
        /// The right side, on all unknowns.
        Vector: float[]
        /// The prescribed values, and zeros elsewhere.
        Prescribed: Traces
        /// The particular solutions of the owned, loaded cells, and of all patches.
        Particulars: Particulars
        /// For the cells that are not owned, and whose source is a function. Their particular solutions are found on demand.
        Sampled: System.Collections.Generic.IReadOnlyDictionary<int, Loading>
        OnFacets: FacetLoads
        /// What nonlinear conditions bring in, once they are solved for. It is part of the vector.
        Exchanges: Exchange[]
        /// The total of each component of the sources or body forces.
        SourceTotals: float[]
        Warnings: Diagnostic list
    }

module internal Loads =
    /// An element that is not owned may be probed after the solve, so what needs the user's functions is done now.
    let private sampleOthers (model: DiscreteModel) (particulars: Particulars) : (int * Loading)[] =
        let outline, materials = model.NewOutline(), model.Setup.Materials
        let isFunction (field: Field) = field.IsFunction || field.IsSmooth
        let hasFunction = materials.Sources |> Array.map (Array.exists isFunction)

        let isWanted (e: int) =
            particulars[e].IsNone
            && (e >= model.Mesh.CellCount
                || (model.Dofs.Length e > 0 && materials.SourceOf[e] >= 0 && hasFunction[materials.SourceOf[e]]))

        [| for e in Indices.where (if model.Whole.IsDivided then model.Count else 0) isWanted do
               model.Load(outline, e)

               if e < model.Mesh.CellCount && not (model.LocalSpace e).IsTensor then
                   e, { fst (Arena.Scratch.Scope(fun () -> CellLoads.loading model outline e)) with Source = None }
               else
                   let cell = model.LocalCell(Work.Serial, Arena 0, outline, e, Mat(0, 0), false)
                   particulars.Set(e, CellLoads.respond model outline e cell) |]

    /// The loads on the owned elements.
    let private sample
        (work: Work)
        (model: DiscreteModel)
        (stiffness: Stiffness)
        (found: Particulars)
        (prescribe: unit -> float[])
        : Loads =
        let matrices, onFacets = stiffness.Matrices, FacetLoads.compute work model stiffness.Convection

        let particulars, values =
            (model.Mesh.Whole.Beside work).Both((fun () -> CellLoads.complete work model matrices found), prescribe)

        let sampled = sampleOthers model particulars
        let vector, totals = Array.zeroCreate model.Size, Array.zeroCreate model.Components
        Prescribed.setRims model particulars values
        let points = PointTerms.find model

        for dof, value in points |> Array.collect _.Held do
            values[dof] <- value

        for e in model.Chosen(work, CellLoads.isLoaded model) do
            let dofs = model.Dofs.Span e
            let own = particulars.Vector e
            let scale = matrices.Scales[e]
            CellLoads.addSourceTotal model matrices particulars e totals

            for i in 0 .. dofs.Length - 1 do
                vector[dofs[i]] <- vector[dofs[i]] + scale * own[i]

        let levels =
            { OfPatches =
                Array.init model.Patches.Length (fun p -> particulars[model.Mesh.CellCount + p].Value.Loading.Base)
              Ambient = onFacets.Ambient }

        { Vector = vector
          Prescribed = Traces.Of(values, Some levels)
          Particulars = particulars
          Sampled = readOnlyDict sampled
          OnFacets = onFacets
          Exchanges = [||]
          SourceTotals = totals
          Warnings = onFacets.Warnings @ List.ofArray (points |> Array.choose _.Warning) }

    /// Warnings of sources and prescribed values that vary too sharply for the cells.
    let unresolved (work: Work) (model: DiscreteModel) : Diagnostic list =
        model.Whole.Collectively(fun () ->
            SharpSources.warnings work model.Physics.Words.Source model.Setup @ SharpValues.warnings work model.Setup)

    /// `found` are the particular solutions that are known already, and `prescribe` gives the prescribed values on facets.
    let assembleWith
        (work: Work)
        (model: DiscreteModel)
        (stiffness: Stiffness)
        (found: Particulars)
        (prescribe: unit -> float[])
        : Loads =
        let loads = model.Whole.Collectively(fun () -> sample work model stiffness found prescribe)
        model.Whole.Sum loads.SourceTotals
        // With a whole mesh every process has all the loads on facets and at points, and in a part only its share.
        if not model.Mesh.IsPart then model.Nodes.Sum loads.Vector
        Vectors.add work 1.0 loads.OnFacets.Vector loads.Vector

        for dof, load in PointTerms.find model |> Array.collect _.Loads do
            loads.Vector[dof] <- loads.Vector[dof] + load

        model.Nodes.SumOfParts loads.Vector
        loads

    let assembleFrom (found: Particulars) (work: Work) (model: DiscreteModel) (stiffness: Stiffness) : Loads =
        assembleWith work model stiffness found (fun () -> Prescribed.onFacets work model)

    let assemble (work: Work) (model: DiscreteModel) (stiffness: Stiffness) : Loads =
        assembleFrom (Particulars(model.Count, model.Components)) work model stiffness
