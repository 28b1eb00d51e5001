namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// A function on S-elements, as samples in their sectors.
[<NoEquality; NoComparison>]
type internal RaySamples =
    {
        /// Each element's sectors, with their facets. Those of an exterior go by 1 / ξ.
        Sectors: (int * Cone)[][]
        /// The constant that each element's samples leave out.
        Offsets: Point[]
        ElementOf: int[]
        /// The element beyond the mesh, or -1.
        Exterior: int
        /// Where cells lie outside a periodic box: the shifts that may lead to them, and what each adds to the function.
        Shifts: (Point * Point)[]
    }

/// A function in one tetrahedron. The shape and the values are coefficients of `TetBasis`.
[<NoEquality; NoComparison>]
type internal TetPolynomial =
    {
        Shape: Point[]
        Values: Point[]
        /// For each face on which the traction is known, that at the nodes of a triangle of the same degree.
        Tractions: Point[][]
    }

/// A discrete function as plain numbers, which mean the same to any release.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal SampledFunction =
    | OnRays of RaySamples
    | InTetrahedra of TetPolynomial[]

module internal RaySampling =
    /// The share of a function's change along a panel that its polynomial may miss.
    [<Literal>]
    let private Close = 1e-8

    /// Splits the rays into panels, until the polynomials fit between their nodes too.
    let private sectorsOf (outline: Outline) (extent: Extent) (field: CellField) : (int * Cone)[] =
        let order, c, sampler = outline.Space.Order, outline.Components, Sampler()
        let along, across = order + 7, (if field.Direct.IsSome then outline.Dim * order + 1 else order + 1)

        let tables =
            Array.init outline.Sectors (fun s ->
                outline.Reference(s).Tabulate(Cone.places outline.Facets[s].Corners across))

        let unshifted = { field with Offset = Array.zeroCreate c }

        // For each sector, a row for each radius.
        let sample (places: float[]) : float[][][] =
            Arena.Scratch.Scope(fun () ->
                let radii = if extent.IsExterior then places |> Array.map ((/) 1.0) else places
                let rings = field.Rings Arena.Scratch radii

                tables
                |> Array.mapi (fun s table ->
                    sampler.Sample(outline, s, table, { At = radii; Weights = radii }, unshifted, rings)

                    Array.init radii.Length (fun r ->
                        Array.init (table.Count * c) (fun i -> sampler.Value(i % c, r * table.Count + i / c)))))

        let checks = [| 0.02; 0.45; 0.98 |]
        let weights = checks |> Array.map (Quadrature.lagrange (Cone.nodes along))
        let deepest = if extent.IsClosed then 4e-3 else 1e-14

        let rec panels (low: float) (high: float) : (float * float[][][]) list =
            let found =
                sample (
                    Array.append
                        (Cone.radii [| low; high |] along)
                        (checks |> Array.map (fun x -> low + (high - low) * x))
                )

            let size = found |> Array.map (Array.map (Array.map abs >> Array.max) >> Array.max) |> Array.max

            let fits (rows: float[][]) =
                Seq.allPairs (seq { 0 .. checks.Length - 1 }) (seq { 0 .. rows[0].Length - 1 })
                |> Seq.forall (fun (k, i) ->
                    abs (Seq.sum (Seq.init along (fun r -> weights[k].[r].X * rows[r][i])) - rows[along + k][i])
                    <= Close * size)

            if Array.forall fits found || high <= deepest || high - low < 1e-3 * high then
                [ high, found |> Array.map (Array.take along) ]
            else
                let middle = if low = 0.0 then 0.25 * high else 0.5 * (low + high)
                panels low middle @ panels middle high

        let all = panels 0.0 1.0

        Array.init outline.Sectors (fun s ->
            outline.FacetId s,
            { Facet = outline.Space.Mesh.Facet(outline.FacetId s)
              Apex = outline.Centre
              Panels = Array.ofList (0.0 :: List.map fst all)
              Along = along
              Across = across
              Values = Array.concat [ for _, rows in all -> Array.concat rows[s] ] })

    let sample (work: Work) (solution: DiscreteFunction) : RaySamples =
        let model = solution.Model
        let sectors, offsets = Array.create model.Count [||], Array.create model.Count Point.Zero

        let keep (outline: Outline) (e: int) (field: CellField) =
            sectors[e] <- sectorsOf outline (model.Extent e) field
            offsets[e] <- Point.Of field.Offset

        solution.Iterate(
            work,
            solution.Inside(work, fun _ -> true),
            ignore,
            fun () outline e _ field -> keep outline e field
        )
        |> ignore

        model.ExteriorElement
        |> Option.iter (fun e -> solution.With(e, fun prepared field -> keep prepared.Outline e field))

        { Sectors = sectors
          Offsets = offsets
          ElementOf = Array.init model.Mesh.CellCount model.ElementOf
          Exterior = defaultArg model.ExteriorElement -1
          Shifts =
            [| for shift in (if solution.HasMovedCells then model.Setup.Period.Shifts else [||]) ->
                   shift, Point.Of(Array.init model.Components (fun c -> solution.Drift(c, shift))) |] }
