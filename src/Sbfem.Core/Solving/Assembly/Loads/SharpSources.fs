namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Finds sources and body forces that vary too sharply for the quadrature of their cells.
module internal SharpSources =
    /// A cell's integral of a field: by the solver's fixed rule, and adaptively on up to `limit` panels a sector.
    let private integrals (setup: Setup) (integrand: Integrand) (limit: int) (cell: int) : float * float =
        let mesh = setup.Mesh
        let sectors = mesh.FacetsOf.Copy cell |> Array.map (fun f -> Cubature.sector mesh.Centres[cell] (mesh.Facet f))

        let total (n: int) (most: int) =
            sectors
            |> Array.sumBy (fun sector -> Cubature.panels sector integrand n 1e-3 (1, most) |> Array.sumBy _.Integral)

        total (setup.Order + 2) 0, total 3 limit

    let private shortfall
        (work: Work)
        (what: string)
        (setup: Setup)
        (entry: int)
        (cells: int[])
        (index: int)
        (field: Field)
        : Shortfall =
        let mesh, some = setup.Mesh, PeakSearch.spread 512 cells

        let values =
            Field.uncheckedValues field mesh.Slack (some |> Array.map (Array.get mesh.Centres))
            |> Array.map (fun value -> PeakSearch.typical [| value |])

        let measure (cell: int) =
            let struct (_, size) =
                Kernel.centroid (
                    ReadOnlySpan(mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardFacet(f, cell)))
                )

            size

        let integrand, examined =
            Cubature.ofField field mesh.Slack (Array.average values), PeakSearch.cells work mesh field 1.0 cells

        let found = examined |> Array.mapi (fun rank -> integrals setup integrand (if rank < 4 then 300 else 30))
        let misses = found |> Array.map (fun (taken, whole) -> taken - whole)

        let gross =
            max
                (Array.fold2 (fun sum value cell -> sum + value * measure cell) 0.0 values some * float cells.Length
                 / float some.Length)
                (found |> Array.sumBy (snd >> abs))

        let warning (share: float) =
            let name = setup.Problem.MaterialName entry
            let worst = examined[Array.init misses.Length id |> Array.maxBy (fun i -> abs misses[i])]

            Code.NarrowLoad.At(name).Warn
                $"The {what} varies too sharply within cells to be integrated, as in {mesh.Describe worst}: about {Show.rough (100.0 * share)}%% of the load is wrong. Use smaller cells there, or put facets where it jumps."

        { Load = entry, index
          Wrong = max (abs (Array.sum misses)) (PeakSearch.typical misses)
          Whole = gross
          Warning = warning }

    /// Warnings of sources and body forces that the cells' quadrature gets wrong.
    let warnings (work: Work) (what: string) (setup: Setup) : Diagnostic list =
        let materials = setup.Materials

        let ofEntry (entry: int) (fields: Field[]) =
            let varying = fields |> Array.filter (Field.constant >> Option.isNone)

            let cells =
                Bulk.where work (if varying.Length = 0 then 0 else setup.Mesh.CellCount) (fun cell ->
                    materials.SourceOf[cell] = entry && setup.Mesh.OwnsCell cell)

            if cells.Length = 0 then [||] else Array.mapi (shortfall work what setup entry cells) varying

        Shortfall.warnings setup.Mesh.Whole 0.01 (Array.concat (Array.mapi ofEntry materials.Sources))
