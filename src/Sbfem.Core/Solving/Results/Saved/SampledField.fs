namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Evaluates a sampled function with its materials.
[<Sealed>]
type internal SampledField(setup: Setup, sampled: SampledFunction, materials: SampledMaterials) =
    let mesh, physics, components = setup.Mesh, setup.Physics, setup.Components
    let locator = lazy (Locator.Of mesh)

    let state (cell: int) (point: Point) (values: float[], gradients: Point[]) : PointValue =
        let medium, modulus, thermal = SampledMaterials.at physics materials cell point

        let hoop =
            if not setup.HasHoop then 0.0
            elif point.X > mesh.Slack then values[0] / point.X
            else gradients[0].X

        { PointValue.unturned medium modulus (values, gradients) with
            Further = if physics.IsElastic then Some(hoop, thermal) else None }

    /// The sector of an element that holds a point, or comes nearest to it. `side` is the point, moved off a crack or an interface.
    let onRays (rays: RaySamples) (e: int) (point: Point, side: Point) : int * (float[] * Point[]) =
        let sectors, isExterior = rays.Sectors[e], (e = rays.Exterior)
        let s = (fst (Location.inSectors mesh (Array.map fst sectors) (snd sectors[0]).Apex side)).Sector
        let f, cone = sectors[s]
        let hit = fst (Cone.place cone point)
        let least = if e < mesh.CellCount then 1e-8 else 1e-15
        let xi = if isExterior then 1.0 / hit.Z else max least hit.Z
        let values, slopes = Cone.at cone hit (min 1.0 xi)
        let jacobian = InverseJacobian.Of(cone.Facet.Moved(cone.Apex, 1.0).Frame(hit.X, hit.Y))

        let gradientOf (slope: Point) =
            if e >= mesh.CellCount && hit.Z <= least then
                Point(nan, nan, nan)
            elif isExterior then
                (-xi * xi * slope.X) * jacobian.Radial + xi * (slope.Y * jacobian.AlongS + slope.Z * jacobian.AlongT)
            else
                slope.X * jacobian.Radial + (slope.Y * jacobian.AlongS + slope.Z * jacobian.AlongT) / min 1.0 xi

        let beyond = if isExterior then 0.0 else max 0.0 (xi - 1.0)

        f,
        (values |> Array.mapi (fun c value -> rays.Offsets[e][c] + value + beyond * slopes[c].X),
         Array.map gradientOf slopes)

    let inTet (cell: int) (own: TetPolynomial) (at: Point) : PointValue =
        let jets = TetBasis.at own.Values.Length at
        let struct (point, jacobian) = Tet.frame own.Shape jets

        let valueOf (c: int) =
            Array.fold2 (fun sum (jet: Jet) (value: Point) -> sum + value[c] * jet.Value) 0.0 jets own.Values

        let slopeOf (c: int) =
            Array.fold2 (fun sum (jet: Jet) (value: Point) -> sum + value[c] * jet.Slope) Point.Zero jets own.Values

        let found =
            state
                cell
                point
                (Array.init components valueOf,
                 Array.init components (fun c -> jacobian.Cofactors.Apply(slopeOf c) / jacobian.Determinant))

        for face in
            Indices.where 4 (fun face -> own.Tractions[face].Length > 0 && TetBasis.weight face at < SurfaceStress.Near) do
            let normal =
                (jacobian.Cofactors.Apply(if face = 0 then Point(1.0, 1.0, 1.0) else -Point.Axis(face - 1))
                 / jacobian.Determinant)
                    .Unit

            let shapes =
                Reference
                    .Of(3, Tet.degreeOf own.Values)
                    .Evaluate(
                        Point(
                            TetBasis.weight (TetBasis.faces[face][1]) at,
                            TetBasis.weight (TetBasis.faces[face][2]) at
                        )
                    )

            let applied =
                Array.map2 (fun (shape: Point) (traction: Point) -> shape.X * traction) shapes own.Tractions[face]
                |> Array.sum

            let thermal =
                found.Further
                |> Option.fold
                    (fun _ (_, strain) ->
                        let t = found.Medium.StressOf(found.Modulus, strain) in
                        Point.Of(Array.init 3 (fun i -> t.Row(i).Dot normal)))
                    Point.Zero

            SurfaceStress.impose found.Medium found.Modulus normal (applied + thermal) found.Deformation

        found

    let placeIn (own: TetPolynomial) (point: Point) : Point =
        let at = Tet.invert own.Shape point
        TetBasis.clamp (if at.IsFinite then at else Jacobian.Straight(own.Shape).Solve(point - own.Shape[0]))

    /// Of the tetrahedra that hold a point, one that has it on a face with a known traction comes first.
    let findTet (tets: TetPolynomial[]) (point: Point) (reach: float) : int =
        let rank (t: int) =
            let at = placeIn tets[t] point

            let miss, isOnSurface =
                (Tet.pointAt tets[t].Shape at - point).Length,
                [ 0..3 ]
                |> List.exists (fun face ->
                    tets[t].Tractions[face].Length > 0 && TetBasis.weight face at < SurfaceStress.Near)

            miss <= max reach (0.02 * Tet.sag tets[t].Shape), (max miss (1e-3 * mesh.Slack), not isOnSurface, t)

        locator.Value.Near(point, reach)
        |> Array.map rank
        |> Array.filter fst
        |> Array.map snd
        |> Array.fold min (infinity, true, -1)
        |> fun (_, _, t) -> t

    /// The cell at a point, or within `reach` of it; else -1.
    let find (point: Point) (reach: float) : int =
        match sampled, locator.Value.Find point with
        | SampledFunction.InTetrahedra tets, _ -> findTet tets point reach
        | _, -1 when reach > mesh.Slack ->
            let beyond (cell: int) =
                let xi = (fst (Location.inSectors mesh (mesh.FacetsOf.Copy cell) mesh.Centres[cell] point)).Xi
                (if xi >= 1.0 then (point - mesh.Centres[cell]).Length * (1.0 - 1.0 / xi) else infinity), cell

            locator.Value.Near(point, reach) |> Array.map beyond |> Array.fold min (3.0 * reach, -1) |> snd
        | _, cell -> cell

    /// At a point of a cell.
    member _.InCell(cell: int, point: Point, side: Point) : PointValue =
        match sampled with
        | SampledFunction.OnRays rays -> state cell point (snd (onRays rays rays.ElementOf[cell] (point, side)))
        | SampledFunction.InTetrahedra tets -> inTet cell tets[cell] (placeIn tets[cell] point)

    /// None for a point that lies further outside than `reach`. With a direction, on that side of a crack or an interface.
    member field.At(point: Point, toward: Point option, reach: float) : PointValue option =
        let side = toward |> Option.fold (fun _ way -> point + 10.0 * mesh.Slack * way.Unit) point

        match (if side.IsFinite && (mesh.Dim = 3 || point.Z = 0.0) then Some(find side reach) else None), sampled with
        | Some cell, _ when cell >= 0 -> Some(field.InCell(cell, point, side))
        | Some _, SampledFunction.OnRays rays when rays.Exterior >= 0 ->
            let sectors = rays.Sectors[rays.Exterior]
            let place, miss = Location.inSectors mesh (Array.map fst sectors) (snd sectors[0]).Apex point

            if miss < 1e-6 && place.Xi > 0.999 && place.Xi < 1e13 then
                let f, found = onRays rays rays.Exterior (point, side)
                let own = state (mesh.CellAt f) point found

                let medium, modulus, _ =
                    SampledMaterials.at physics materials (mesh.CellAt f) mesh.Centres[mesh.CellAt f]

                Some
                    { own with
                        Medium = medium
                        Modulus = modulus
                        Further = own.Further |> Option.map (fun (hoop, _) -> hoop, LocalMaterial.noStrain) }
            else
                None
        | Some _, SampledFunction.OnRays rays ->
            rays.Shifts
            |> Array.tryPick (fun (shift, drift) ->
                Some(find (side + shift) reach)
                |> Option.filter (fun cell -> cell >= 0)
                |> Option.map (fun cell ->
                    let own = field.InCell(cell, point + shift, side + shift) in
                    { own with Values = own.Values |> Array.mapi (fun c value -> value - drift[c]) }))
        | _ -> None

    /// Some cells cut into tiles, with `resolution` along each edge and each ray.
    member field.Tiles(work: Work, resolution: int, withSkin: bool, cells: int[]) : TilePart[] =
        let space = TraceSpace(work, mesh, 1, [| 0 .. mesh.FacetCount - 1 |])

        let add (outline: Outline) (part: TilePart) (cell: int) =
            outline.Load(mesh.FacetsOf.Span cell, mesh.Centres[cell], Medium.identity, 1.0)

            let pattern, first, centre =
                TilePattern(outline, resolution, resolution, None), part.Points.Count, mesh.Centres[cell]

            let points = Array.create pattern.Visits.Length centre

            for s in 0 .. outline.Sectors - 1 do
                let rim =
                    outline.Reference(s).Lattice(resolution).Points
                    |> Array.map (fun at -> mesh.Facet(outline.FacetId s).Frame(at.X, at.Y).At)

                for i, number in Array.indexed (Array.take (resolution * rim.Length) (pattern.Numbers s)) do
                    points[number] <-
                        centre + (1.0 - float (i / rim.Length) / float resolution) * (rim[i % rim.Length] - centre)

            // Drawn in a little, a point keeps to its cell, and off a singular point.
            for point in points do
                let inside = point + 1e-5 * (centre - point)
                part.Add(point, field.InCell(cell, inside, inside))

            part.Ends.AddRange(pattern.Ends |> Array.map ((+) part.Corners.Count))
            part.Corners.AddRange(pattern.Corners |> Array.map ((+) first))
            part.Tiles.AddRange pattern.Tiles
            part.Cells.AddRange(Array.create pattern.Tiles.Length cell)

            for facet, loop in (if withSkin then pattern.Skin(mesh.FacetsOf.Copy cell) else [||]) do
                part.Skin.Add((facet, Array.map ((+) first) loop))

        work.Map(
            cells.Length,
            64,
            fun first last ->
                let part = TilePart()
                Array.iter (add (Outline(space, Diffusion)) part) cells[first .. last - 1]
                part
        )
