namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// Elastic laws that depend on the direction. A stiffness is 6 × 6, in the order xx, yy, zz, xy, yz, xz, with
/// engineering shear strains. A material's axes are three orthonormal vectors.
module internal Anisotropy =
    /// The two axes of each component, and the component of two axes.
    let pairs: (int * int)[] = [| 0, 0; 1, 1; 2, 2; 0, 1; 1, 2; 0, 2 |]

    let indexOf (i: int) (j: int) : int = if i = j then i else [| 0; 3; 5; 4 |][i + j]

    /// The pairs of axes in the order of a material's constants: 12, 13, 23.
    let private planes: (int * int) list = [ 0, 1; 0, 2; 1, 2 ]

    let usualAxes: Point[] = Array.init 3 Point.Axis

    let turnedBy (degrees: float) : Point[] =
        let c, s = System.Double.CosPi(degrees / 180.0), System.Double.SinPi(degrees / 180.0)
        [| Point(c, s); Point(-s, c); Point.Axis 2 |]

    /// From the first two axes, of any length. A third is only checked.
    let axesFrom (given: Point[]) : Point[] =
        for i, j in planes |> List.filter (fun (_, j) -> j < given.Length) do
            if not (abs (given[i].Unit.Dot given[j].Unit) < 1e-3) then
                Code.InvalidMaterial.Fail
                    $"The axes {given[i].Show 3} and {given[j].Show 3} are not at a right angle. Give perpendicular directions."

        let third = given[0].Cross(given[1]).Unit
        [| given[0].Unit; third.Cross given[0].Unit; third |]

    /// Σ value_i axis_i axis_iᵀ
    let alongAxes (axes: Point[]) (values: float[]) : SymmetricTensor =
        let row (r: int) =
            Array.fold2
                (fun (sum: Point) (axis: Point) (value: float) -> sum + value * axis[r] * axis)
                Point.Zero
                axes
                values

        SymmetricTensor.OfRows(row 0, row 1, row 2)

    /// A conductivity matrix in the axes of the mesh.
    let turnConductivity (axes: Point[]) (k: float[][]) : float[][] =
        let d = k.Length

        Array.init d (fun i ->
            Array.init d (fun j ->
                Seq.init (d * d) (fun e -> axes[e / d].[i] * k[e / d].[e % d] * axes[e % d].[j]) |> Seq.sum))

    /// The stiffness in the axes of the mesh, by Bond's matrix.
    let private turned (axes: Point[]) (c: Mat) : Mat =
        let bond (row: int) (column: int) =
            let (i, j), (a, b) = pairs[column], pairs[row]
            axes[a].[i] * axes[b].[j] + (if a = b then 0.0 else axes[b].[i] * axes[a].[j])

        let m, whole = Mat.Init(6, 6, bond), Mat(6, 6)
        Arena.Scratch.Scope(fun () -> Dense.setInner 1.0 m (Dense.product Arena.Scratch c m) whole)
        whole

    let private isDefinite (m: Mat) (among: int[]) : bool =
        Dense.cholesky (
            Mat.Init(
                among.Length,
                among.Length,
                fun i j -> m[among[i], among[j]] * (if i = j then 1.0 - 1e-12 else 1.0)
            )
        )

    /// A plane law as a whole one that is not coupled to the z direction.
    let private embedded (places: int[]) (rows: float[][]) : Mat =
        let whole = Mat.Init(6, 6, fun i j -> if i = j then rows[0][0] else 0.0)
        places |> Array.iteri (fun i row -> places |> Array.iteri (fun j column -> whole[row, column] <- rows[i][j]))
        whole

    /// From E1, E2, E3; ν12, ν13, ν23; G12, G13, G23. In plane stress the constants of the third axis may be left out.
    let orthotropic (young: float[]) (poisson: float[]) (shear: float[]) : Mat =
        young |> Array.iteri (fun i value -> Medium.requirePositive $"Young's modulus E{i + 1}" value |> ignore)

        Array.iter2
            (fun name value -> Medium.requirePositive $"The shear modulus G{name}" value |> ignore)
            (Array.take shear.Length [| 12; 13; 23 |])
            shear

        let compliance = Mat.Init(6, 6, fun i j -> if i = j then 1.0 else 0.0)
        young |> Array.iteri (fun i value -> compliance[i, i] <- young[0] / value)

        for value, (i, j) in Seq.zip shear planes do
            compliance[indexOf i j, indexOf i j] <- young[0] / value

        for nu, (i, j) in Seq.zip poisson planes do
            if not (nu * nu < young[i] / young[j]) then
                Code.InvalidMaterial.Fail
                    $"nu{i + 1}{j + 1} = {Show.number nu} must be smaller in size than sqrt(E{i + 1} / E{j + 1}) = {Show.rough (sqrt (young[i] / young[j]))}, or the stiffness is not positive definite. It is the contraction along axis {j + 1} under a pull along axis {i + 1}; check that it is not nu{j + 1}{i + 1}."

            compliance[i, j] <- -nu * compliance[i, i]
            compliance[j, i] <- compliance[i, j]

        if not (isDefinite compliance [| 0..2 |]) then
            Code.InvalidMaterial.Fail
                $"nu12, nu13 and nu23 = {Show.list (Array.map Show.number poisson)} are too large together for these moduli, so the stiffness is not positive definite. Lower them, until 1 - nu12 nu21 - nu13 nu31 - nu23 nu32 - 2 nu21 nu32 nu13 > 0."

        let stiffness = Dense.inverse (Arena 0) compliance 0.0
        Dense.scale young[0] stiffness
        stiffness

    /// From a matrix of 6 rows; of 3, for xx, yy and xy; or of 4, with the hoop direction last.
    let ofMatrix (rows: float[][]) : Mat =
        let n, given = rows.Length, Mat.Init(rows.Length, rows.Length, fun i j -> rows[i][j])
        let name (i: int) (j: int) = $"C{i + 1}{j + 1} = {Show.number rows.[i].[j]}"

        for i, j in
            List.allPairs [ 0 .. n - 1 ] [ 0 .. n - 1 ]
            |> List.filter (fun (i, j) -> i <= j)
            |> List.sortBy (fun (i, j) -> j - i) do
            if i = j then
                Medium.requirePositive $"The stiffness C{i + 1}{i + 1}" rows.[i].[i] |> ignore
            elif abs (given[i, j] - given[j, i]) > 1e-6 * sqrt (given[i, i] * given[j, j]) then
                Code.InvalidMaterial.Fail
                    $"The stiffness is not symmetric: {name i j}, but {name j i}. Make them equal."
            elif not (isDefinite given [| i; j |]) then
                Code.InvalidMaterial.Fail
                    $"The stiffness is not positive definite: {name i j} must be smaller in size than the geometric mean of {name i i} and {name j j}."

        match [ 3..n ] |> List.tryFind (fun count -> not (isDefinite given [| 0 .. count - 1 |])) with
        | Some count ->
            Code.InvalidMaterial.Fail
                $"The stiffness is not positive definite: in its first {count} rows and columns, the entries off the diagonal are too large together. Check C1{count} to C{count - 1}{count}."
        | None ->
            embedded
                (if n = 6 then [| 0..5 |] else Array.take n [| 0; 1; 3; 2 |])
                (Array.init n (fun i -> Array.init n (fun j -> 0.5 * (given[i, j] + given[j, i]))))

    /// The medium and its modulus.
    let medium (physics: Physics) (axes: Point[]) (stiffness: Mat) : Medium * float =
        let c, d = turned axes stiffness, physics.Components
        let size = Seq.init d (fun i -> c[i, i]) |> Seq.average
        let coupling = Point(c[2, 0], c[2, 1], c[2, 3])

        if d = 2 && List.allPairs [ 0..3 ] [ 4; 5 ] |> List.exists (fun (i, j) -> abs c[i, j] > 1e-9 * size) then
            Code.InvalidMaterial.Fail
                "The stiffness couples the plane to the shears yz and xz, which a 2D body does not have. Make those entries zero, or use a 3D mesh."

        let entry (a: int) (i: int) (b: int) (j: int) =
            let p, q = indexOf a i, indexOf b j

            if i >= d || j >= d then 0.0
            elif physics.IsPlaneStress then (c[p, q] - c[p, 2] * c[2, q] / c[2, 2]) / size
            else c[p, q] / size

        let across =
            match physics with
            | PlaneStress -> { Medium.flat with Coupling = -1.0 / c[2, 2] * coupling }
            | PlaneStrain -> { Coupling = coupling / size; Normal = c[2, 2] / size }
            | _ -> Medium.flat

        Medium(physics, entry, None, across), size
