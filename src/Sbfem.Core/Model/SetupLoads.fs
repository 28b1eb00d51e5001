namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Elements

/// The loads of a setup at points of its facets and cells.
[<AutoOpen>]
module internal SetupLoads =
    type Setup with
        /// The flux or traction of some conditions at points of a facet with these outward unit normals, with its weight; None if there is none.
        member setup.LoadOf
            (parts: ComponentCondition list, facet: int, c: int, points: Point[], normals: Point[])
            : float[] option =
            let valuesOf (part: ComponentCondition) =
                match part with
                | ComponentCondition.Load field
                | ComponentCondition.Convection(_, _, field) when not (Field.isZero field) ->
                    Some(setup.Values(facet, c, field, points))
                | ComponentCondition.Pressure field ->
                    Some(
                        Array.map2
                            (fun p (normal: Point) -> -p * normal[c])
                            (setup.Values(facet, c, field, points))
                            normals
                    )
                | _ -> None

            match List.choose valuesOf parts with
            | [] -> None
            | all -> Some(setup.Weighted(points, List.reduce (Array.map2 (+)) all))

        /// That of all its conditions.
        member setup.Load(facet: int, c: int, points: Point[], normals: Point[]) : float[] option =
            setup.LoadOf(setup.Condition(facet, c).Parts, facet, c, points, normals)

        /// The source in a cell, times the weight of a body of revolution.
        member setup.Source(cell: int) : Density option =
            match setup.Materials.SourceOf[cell] with
            | -1 -> None
            | entry ->
                Some(fun points output ->
                    Fail.within (setup.Problem.MaterialName entry) (fun () ->
                        setup.Materials.Sources[entry]
                        |> Array.iteri (fun c field ->
                            if Field.isPerCellOf setup.Problem.Mesh.Centres field then
                                output.Row(c).Fill(Field.valueAt field setup.Mesh.Centres[cell])
                            else
                                Field.evaluate field setup.Mesh.Slack points (output.RowRange(c, 1))))

                    for j in 0 .. (if setup.IsAxisymmetric then output.Cols - 1 else -1) do
                        for c in 0 .. setup.Components - 1 do
                            output[c, j] <- output[c, j] * setup.Weight points[j])
