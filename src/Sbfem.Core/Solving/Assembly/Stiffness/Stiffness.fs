namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// The matrix A of the bilinear form a(u, v), element by element. It knows nothing of loads.
[<NoEquality; NoComparison>]
type internal Stiffness =
    {
        Matrices: ElementMatrices
        Convection: ConvectiveFacet[]
        Deformations: Deformations
        /// The model's elements, and after them one for each facet with convection. No unknown is held.
        System: ElementSystem
    }

module internal Stiffness =
    /// The system with more elements on facets, which the first process adds in, or each part its own.
    let withFacets
        (work: Work)
        (model: DiscreteModel)
        (facets: ConvectiveFacet[])
        (system: ElementSystem)
        : ElementSystem =
        let dofs = ListsBuilder()
        facets |> Array.iter (fun facet -> dofs.AddList(ReadOnlySpan facet.Dofs))
        let places = facets |> Array.map (fun facet -> model.Mesh.Centres[model.Mesh.CellAt facet.Facet])

        let own = Array.init (if model.Whole.IsFirst || model.Mesh.IsPart then facets.Length else 0) ((+) system.Count)

        { system with
            Dofs = Bulk.concatLists work [| system.Dofs; dofs.Build() |]
            Matrices = Array.append system.Matrices (facets |> Array.map (fun facet -> Stored.Of facet.Matrix))
            MatrixOf = Array.append system.MatrixOf (Array.init facets.Length ((+) system.Matrices.Length))
            Scales = Array.append system.Scales (Array.create facets.Length 1.0)
            Places = Array.append system.Places places
            Sequence = Array.append system.Sequence own }

    let assembleFrom (hooks: AssemblyHooks) (work: Work) (model: DiscreteModel) : Stiffness =
        let convection = Convection.facets work model
        let matrices = ElementMatrices.compute work hooks model

        let system =
            { Size = model.Size
              Dofs = model.Dofs
              Matrices = matrices.Distinct
              MatrixOf = matrices.SimilarCells.ClassOf
              Scales = matrices.Scales
              Places = model.Places
              Sequence = model.Own
              Packs = matrices.Packs
              PackConnectivities =
                Bulk.init work matrices.Packs.Count (fun p ->
                    matrices.SimilarCells.ConnectivityOf[matrices.SimilarCells.ClassOf[matrices.Packs.Span(p)[0]]])
              Held = Array.zeroCreate model.Size }

        { Matrices = matrices
          Convection = convection
          Deformations = Deformations model
          System = if convection.Length = 0 then system else withFacets work model convection system }

    let assemble (work: Work) (model: DiscreteModel) : Stiffness = assembleFrom AssemblyHooks.None work model
