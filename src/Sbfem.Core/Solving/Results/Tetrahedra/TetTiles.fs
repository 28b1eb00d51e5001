namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// Cuts tetrahedra into small straight ones for output, with the solution at their corners.
module internal TetTiles =
    /// The n³ small tetrahedra of `TetBasis.lattice n`, all turning the positive way; and the triangles on each face.
    let private pattern (n: int) : int[][] * int[][][] =
        let points = TetBasis.lattice n
        let number = dict (points |> Array.mapi (fun q at -> at, q))
        let places = TetBasis.evenPoints n

        let tiles =
            [| for i, j, k in points do
                   let x, y, z = (i + 1, j, k), (i, j + 1, k), (i, j, k + 1)
                   let xy, xz, yz = (i + 1, j + 1, k), (i + 1, j, k + 1), (i, j + 1, k + 1)

                   // A corner, the octahedron beside it in four, and the corner opposite.
                   for corners in
                       [ [| i, j, k; x; y; z |]
                         [| x; yz; y; z |]
                         [| x; yz; z; xz |]
                         [| x; yz; xz; xy |]
                         [| x; yz; xy; y |]
                         [| xy; xz; yz; i + 1, j + 1, k + 1 |] ] do
                       if Array.forall number.ContainsKey corners then
                           let own = corners |> Array.map (fun at -> number[at])

                           if Jacobian.Straight(Array.map (Array.get places) own).Determinant > 0.0 then
                               own
                           else
                               [| own[1]; own[0]; own[2]; own[3] |] |]

        let onFace (face: int) =
            let own =
                Facet.lattice 3 n
                |> Array.map (fun (i, j) -> float n * TetBasis.facePoint face (Point(float i, float j) / float n))

            let numbers = own |> Array.map (fun at -> number[(int (round at.X), int (round at.Y), int (round at.Z))])
            Facet.tiles 3 n |> Array.map (Array.map (Array.get numbers))

        tiles, Array.init 4 onFace

    /// `mesh` has the tetrahedra as its cells; see `TetExport`.
    let build
        (work: Work)
        (solution: TetFunction)
        (mesh: Mesh)
        (resolution: int, withSkin: bool)
        (wanted: int -> bool)
        : TilePart[] =
        Tessellation.requireRoom mesh 1 resolution
        let chosen, (tiles, faces) = Indices.where mesh.CellCount wanted, pattern resolution

        let add (part: TilePart) (t: int) =
            let cell, first = solution.Space.Cells[t], part.Points.Count
            let points, states = solution.At(t, TetTable.Lattice(resolution, cell.Degree))

            // The stress on a crack's front is shown as that beside it.
            if cell.Tet.OnFront <> 0 then
                let _, beside = solution.At(t, QuarterPoints.lattice cell.Tet.OnFront resolution cell.Degree)
                beside |> Array.iteri (fun q state -> states[q] <- { state with Values = states[q].Values })

            Array.iter part.Add (Array.zip points states)

            for tile in tiles do
                part.Corners.AddRange(
                    (if cell.Tet.Sense > 0.0 then tile else [| tile[1]; tile[0]; tile[2]; tile[3] |])
                    |> Array.map ((+) first)
                )

                part.Ends.Add part.Corners.Count
                part.Tiles.Add(byte Tile.Tetrahedron)
                part.Cells.Add t

            for face in 0 .. (if withSkin then 3 else -1) do
                for triangle in faces[face] do
                    part.Skin.Add((mesh.FacetsOf.Span(t)[face], Array.map ((+) first) triangle))

        work.Map(
            chosen.Length,
            512,
            fun first last ->
                let part = TilePart()
                Array.iter (add part) chosen[first .. last - 1]
                part
        )
