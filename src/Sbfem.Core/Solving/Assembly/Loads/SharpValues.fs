namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Finds prescribed values with a feature so narrow that the facets' Gauss points miss much of it.
module internal SharpValues =
    let private shortfall (work: Work) (setup: Setup) (entry: int, c: int) (field: Field) (facets: int[]) : Shortfall =
        let mesh, some = setup.Mesh, PeakSearch.spread 256 facets
        let values (points: Point[]) = Field.uncheckedValues field mesh.Slack points
        let regionOf (f: int) = Cubature.facet (mesh.Facet(f).Moved(Point.Zero - setup.Inward f, 1.0))
        let atMiddles = values (some |> Array.map (fun f -> mesh.Facet(f).Middle.At + setup.Inward f))
        let level = (Array.sort atMiddles)[atMiddles.Length / 2]

        // Data that is constant on the facets but for round-off shows its size beside them.
        let beside = values (some |> Array.map (fun f -> mesh.Centres[mesh.CellAt f]))
        let scale = PeakSearch.typical (Array.append atMiddles beside |> Array.map (fun value -> value - level))
        let integrand = Cubature.ofFieldLess level field mesh.Slack (scale + 1e-9 * abs level)
        let panels (n: int) (limit: int) (f: int) = Cubature.panels (regionOf f) integrand n 1e-4 (1, limit)
        let gross (all: Panel[]) = all |> Array.sumBy (_.Integral >> abs)
        let examined = PeakSearch.facets work mesh field facets
        let found = examined |> Array.mapi (fun rank -> panels 4 (if rank < 4 then 400 else 40))

        let misses =
            Array.map2
                (fun f own -> abs ((panels (setup.Order + 4) 0 f).[0].Integral - Array.sumBy _.Integral own))
                examined
                found

        let usual = Array.collect (panels 1 0) some

        let whole =
            max (gross (Array.concat found)) (gross usual * float facets.Length / float some.Length)
            + 1e-9 * (scale + abs level) * Array.sumBy _.Measure usual

        let warning (_: float) =
            let worst = Array.init misses.Length id |> Array.maxBy (Array.get misses)

            let at =
                found[worst]
                |> Array.maxBy (fun panel -> abs panel.Integral / panel.Measure)
                |> Cubature.middle (regionOf examined[worst])

            let what = setup.Physics.Words.Value

            Code.NarrowLoad.At(setup.NameOf entry).Warn
                $"The prescribed {what} varies too sharply near {at.Show mesh.Dim} for the facet there, which misses much of it. Use smaller cells there."

        { Load = entry, c; Wrong = Array.sum misses; Whole = whole; Warning = warning }

    let warnings (work: Work) (setup: Setup) : Diagnostic list =
        [| for c in 0 .. setup.Components - 1 do
               for entry, facets in
                   setup.HeldFacets c
                   |> Array.filter setup.Mesh.OwnsFacet
                   |> Array.groupBy (fun f -> setup.EntryAt(f, c)) do
                   let field = setup.HeldField(facets[0], c)
                   if (Field.constant field).IsNone then shortfall work setup (entry, c) field facets |]
        |> Shortfall.warnings setup.Mesh.Whole 0.02
