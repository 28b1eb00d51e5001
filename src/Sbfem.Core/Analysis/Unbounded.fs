namespace Sbfem.Core

open System

/// The S-element that fills the space beyond the unbounded facets.
module internal Unbounded =
    /// Where the surface is open, the boundary beside it runs on to infinity as a side face, so the centre must lie in
    /// the plane of each such facet: the point of those planes that is nearest to `guess`.
    let private onSidePlanes (mesh: Mesh) (sides: Side[]) (guess: Point) : Point =
        let system = Mat(3, 4)
        let planes = sides |> Array.map (fun side -> mesh.Facet(side.Facet).Middle)

        let improve (centre: Point) (_: int) =
            Array.Clear system.Data
            Dense.addDiagonal 1e-5 system

            for plane in planes do
                let normal = plane.Normal.Unit

                for entry in 0..11 do
                    system.Add(
                        entry / 4,
                        entry % 4,
                        normal[entry / 4] * (if entry % 4 = 3 then normal.Dot(plane.At - centre) else normal[entry % 4])
                    )

            Dense.eliminate system
            centre + Point(system[0, 3], system[1, 3], system[2, 3])

        List.fold improve guess [ 1..4 ]

    /// The value that the side faces hold each component at, or zero.
    let farValues (setup: Setup) (patch: Patch) : float[] =
        Array.init setup.Components (fun c ->
            let held =
                patch.Sides
                |> Array.choose (fun side ->
                    match setup.Demand(side.Facet, c) with
                    | Demand.Held field -> Some(Field.constant field)
                    | _ -> None)

            match Array.distinct held with
            | [||] -> 0.0
            | [| Some value |] -> value
            | _ ->
                Fail.problem
                    "The boundary beside the unbounded facets runs on to infinity, so where it is held it needs one constant value. Give it that, or a flux.")

    let patch (setup: Setup) : Patch option =
        let mesh = setup.Mesh

        match setup.Ruled |> Array.filter (fun f -> setup.Demand(f, 0).IsUnbounded) with
        | [||] -> None
        | facets ->
            let outward = facets |> Array.map (fun f -> mesh.OutwardFacet(f, mesh.CellAt f))
            let sides = Patch.sides mesh facets (Array.except facets (mesh.BoundaryFacets()))
            let middle = (outward |> Array.collect (fun f -> [| f.A; f.B; f.C; f.D |]) |> Box.Around).Middle
            let guess = if sides.Length = 0 then Kernel.centre (ReadOnlySpan outward) middle else middle
            let centre = if sides.Length = 0 then guess else onSidePlanes mesh sides guess

            for side in sides do
                let low, high = Patch.visibility (mesh.Facet side.Facet) centre

                if max -low high > 1e-4 then
                    Fail.problem
                        $"The boundary beside the unbounded facets must run on along rays from one point, as a flat ground does; near {mesh.Facet(side.Facet).Middle.At.Show mesh.Dim} it does not. Make more of the boundary unbounded."

            if
                not centre.IsFinite || outward |> Array.exists (fun f -> not (fst (Patch.visibility f centre) > 1e-4))
            then
                Fail.problem
                    "The unbounded facets must form one star-shaped surface, seen whole from a point inside it. Select only the outer boundary, and make it convex."

            Some
                { Centre = centre
                  IsExterior = true
                  Cells = [||]
                  Facets = facets
                  Behind = Array.map mesh.CellAt facets
                  Sides = sides
                  SideFacets = [||] }
