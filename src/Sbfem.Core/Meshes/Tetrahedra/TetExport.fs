namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Turns tetrahedra back into a mesh, for what works on cells and facets.
module internal TetExport =
    /// Cell i is tetrahedron i. `given` is the mesh that they were cut from.
    let edited (work: Work) (given: Mesh) (mesh: TetMesh) : Edited =
        let tets, known, sides =
            Array.map (QuarterPoints.plain mesh.Roots) mesh.Tets, LongMap(2 * mesh.Tets.Length), ResizeArray<int>()

        let firsts = ResizeArray<int>()
        let cornersOf (side: int) = TetBasis.faces[side % 4] |> Array.map (Array.get tets[side / 4].Vertices)

        let facetOf =
            Array.init (4 * tets.Length) (fun side ->
                let f = known.GetOrAdd(Soup.keyOf (cornersOf side), firsts.Count)

                if f = firsts.Count then
                    firsts.Add side
                    sides.AddRange [ -1; -1 ]

                // The faces with even numbers turn outward in a tetrahedron that keeps its orientation.
                sides[2 * f + (if (tets[side / 4].Sense > 0.0) = (side % 2 = 0) then 0 else 1)] <- side / 4
                f)

        let bulgesOf (side: int) =
            FaceCurves.toBulges
                (1e-11 * Tet.size tets[side / 4] + 100.0 * given.Extent.Noise)
                tets[side / 4].Shape
                (side % 4)

        let faces, cellOrigin = firsts.ToArray(), tets |> Array.map _.Cell
        let facetOrigin = faces |> Array.map (fun side -> tets[side / 4].Facets[side % 4])
        let isCurved = tets |> Array.exists _.IsCurved

        { Mesh =
            { given.Reshaped with
                Points = mesh.Points
                Loops = Lists([| 0..3 .. 3 * faces.Length |], Array.collect cornersOf faces)
                Sides = sides.ToArray()
                Bulges = if isCurved then Bulk.map work faces bulgesOf else [||]
                Tags = facetOrigin |> Array.map (fun f -> if f < 0 then -1 else given.Tags[f])
                FacetsOf = Lists([| 0..4 .. 4 * tets.Length |], facetOf)
                Centres = tets |> Array.map (fun tet -> Tet.pointAt tet.Shape TetBasis.middle)
                Source = Array.map (Array.get given.Source) cellOrigin
                Centroids = Array.map (Array.get given.Centroids) cellOrigin
                Naming = { given.Naming with IsTetrahedral = isCurved } }
          CellOrigin = cellOrigin
          FacetOrigin = facetOrigin
          Changed = [||] }
