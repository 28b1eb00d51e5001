namespace Sbfem.Core.Solving

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// How a rigid face has moved, and what holds it.
[<NoEquality; NoComparison>]
type internal RigidState =
    {
        Entry: int
        /// The point that the displacement and the force belong to.
        At: Point
        Displacement: Point
        Rotation: Point
        /// What its own supports put on it: a force at `At`, and a couple.
        Force: Point
        Couple: Point
    }

/// The rigid facets of a problem.
module internal RigidFaces =
    /// The entries that tie a component of a facet.
    let entriesAt (setup: Setup) (f: int) (c: int) : int list =
        match setup.Condition(f, c) with
        | ComponentCondition.Several parts -> parts |> List.filter (snd >> _.IsRigid) |> List.map fst
        | _ -> []

    /// The entries and the facets of each rigid body. Facets that touch are one.
    let find (setup: Setup) : (int[] * int[])[] =
        let sets, entryAt = UnionFind setup.Problem.Boundaries.Length, Dictionary<int, int>()

        let tied =
            [| for f in (if setup.Problem.HasRigidFaces then setup.FacetsWithConditions else [||]) do
                   for entry in List.collect (entriesAt setup f) [ 0 .. setup.Components - 1 ] -> f, entry |]

        for f, entry in tied do
            for v in setup.Mesh.Loops.Copy f do
                entryAt.TryAdd(v, entry) |> ignore
                sets.Union(entry, entryAt[v])

        [| for _, own in Array.groupBy (snd >> sets.Find) tied ->
               Array.distinct (Array.map snd own), Array.distinct (Array.map fst own) |]

    /// Where an entry is held, loaded and weighed.
    let pointOf (setup: Setup) (entry: int) : Point =
        Spreading.pointOf
            { setup.Problem with Mesh = setup.TrueMesh() }
            setup.Problem.Boundaries[entry]
            (lazy (setup.Governed entry))

    /// The normals of the planes of symmetry that an entry's facets end on. Those hold only the motion along their normal.
    let private mirrors (setup: Setup) (entry: int) : Point[] =
        let mesh = setup.Mesh
        let corners = HashSet(setup.Governed entry |> Seq.collect mesh.Loops.Copy)

        [| for f in setup.FacetsWithConditions do
               let conditions = setup.Conditions f

               if
                   (mesh.Loops.Copy f |> Array.filter corners.Contains).Length >= mesh.Dim - 1
                   && not (Array.exists (fun (own: ComponentCondition) -> own.HasRigid) conditions)
               then
                   let facet, held = mesh.Facet f, Indices.where conditions.Length (fun c -> conditions[c].IsHeld)
                   let normal = facet.Middle.Normal.Unit
                   let isFlat = facet.Bulges |> Array.forall (fun bulge -> abs (bulge.Dot normal) < 1e-7 * facet.Width)

                   if isFlat && (conditions[0].IsSliding || (held.Length = 1 && abs normal[held[0]] > 0.9999)) then
                       normal |]
        |> Array.fold
            (fun (found: Point[]) normal ->
                if found |> Array.exists (fun own -> own.Cross(normal).Length < 1e-6) then
                    found
                else
                    Array.append found [| normal |])
            [||]

    /// The components that an entry prescribes: whether each is a rotation, its axis, and its value. If it says nothing
    /// of its rotation, it turns only about the normals of the planes of symmetry that it ends on.
    let holdsOf (setup: Setup) (entry: int) : (bool * Point * Field) list =
        let face, d = setup.Problem.Boundaries[entry].Rigid.Value, setup.Mesh.Dim

        [ for isTurn, parts in [ false, face.Displacement; true, face.Rotation ] do
              for a, part in List.indexed parts do
                  for field in Option.toList part do
                      isTurn, Point.Axis(if isTurn && d = 2 then 2 else a), field

          for normal in (if face.Rotation.IsEmpty && not setup.IsAxisymmetric then mirrors setup entry else [||]) do
              let across =
                  if d = 2 then
                      Point.Axis 2
                  else
                      normal.Cross(Point.Axis([ 0..2 ] |> List.minBy (fun a -> abs normal[a]))).Unit

              true, across, Field.Constant 0.0
              if d = 3 then true, normal.Cross across, Field.Constant 0.0 ]

/// An unknown on a rigid face. With `Way` a vector function that is linear, its coefficient is `Way At` in that component
/// if it `IsValue`, and else `Way At - Way 0`.
[<Struct; NoEquality; NoComparison>]
type internal RigidDof = { Dof: int; At: Point; IsValue: bool }

/// One rigid body in one space. Its motion has an amount for each of the physics' null vectors, about its middle.
/// `stops` are sums of its unknowns that other supports prescribe, and `isHeld` says which unknowns they eliminate.
[<Sealed>]
type internal RigidBody(setup: Setup, entries: int[], tied: RigidDof[], stops: (int * float)[][], isHeld: int -> bool) =
    let physics, components, count = setup.Physics, setup.Components, setup.Physics.NullSpaceSize
    let box = Box.Around(tied |> Array.filter _.IsValue |> Array.map _.At)
    let points = dict [ for entry in entries -> entry, RigidFaces.pointOf setup entry ]

    let along (way: Point) (arm: Point) =
        Vector<float>.Build.Dense(count, fun m -> physics.NullVector(m, arm / box.Diameter).Dot way)

    let rowAt (own: RigidDof) : Vector<float> =
        let way = Point.Axis(own.Dof % components)
        if own.IsValue then along way (own.At - box.Middle) else along way own.At - along way Point.Zero

    let rows = dict [ for own in tied -> own.Dof, rowAt own ]
    let loose = tied |> Array.map _.Dof |> Array.filter (isHeld >> not)

    let turning (axis: Point) =
        Vector<float>.Build.Dense(count, fun m -> if m < components then 0.0 else axis[if count = 3 then 2 else m - 3])

    /// The entries' own supports: the entry, the place of the hold among its own, and its row.
    let holds =
        [| for entry in entries do
               for i, (isTurn, axis, _) in List.indexed (RigidFaces.holdsOf setup entry) ->
                   entry, i, (if isTurn then turning axis else along axis (points[entry] - box.Middle)) |]

    // They count for far more than a single node, so that they take the reaction where both could.
    let weight = 1e2 * sqrt (float (1 + stops.Length))
    let stopRows = stops |> Array.map (Array.map (fun (dof, part) -> part * rows[dof]) >> Array.reduce (+))

    let gramOf (all: Vector<float> seq) : Matrix<float> =
        all |> Seq.fold (fun sum row -> sum + row.OuterProduct row) (Matrix<float>.Build.Dense(count, count))

    /// The pseudo-inverse of a Gram matrix, the projection onto its null space, and the rows that whiten it.
    let split (least: float) (gram: Matrix<float>) : Matrix<float> * Matrix<float> * Vector<float>[] =
        let found = gram.Evd Symmetricity.Symmetric
        let pairs = Array.init count (fun m -> found.EigenValues[m].Real, found.EigenVectors.Column m)
        let kept, dropped = pairs |> Array.partition (fun (value, _) -> value > least)
        let whitened = kept |> Array.map (fun (value, vector) -> vector / sqrt value)
        gramOf whitened, gramOf (Array.map snd dropped), whitened

    let stopInverse, allowed, _ =
        [ yield! stopRows
          for _, _, row in holds do
              weight * row
          // A ring can only move along its axis.
          if setup.IsAxisymmetric then
              yield! [ weight * along (Point.Axis 0) Point.Zero; weight * turning (Point.Axis 2) ] ]
        |> gramOf
        |> split (1e-12 * weight * weight)

    let _, _, free = split 1e-9 (allowed * gramOf (Seq.map (fun dof -> rows[dof]) loose) * allowed)
    let fitting = lazy (let inverse, _, _ = split 1e-9 (gramOf rows.Values) in inverse)

    let resultant (dofs: int seq) (values: float[]) : Vector<float> =
        dofs |> Seq.fold (fun sum dof -> sum + values[dof] * rows[dof]) (Vector<float>.Build.Dense count)

    let valueOf (loaded: Setup) (entry: int) (i: int) : float =
        let isTurn, _, field = (RigidFaces.holdsOf loaded entry)[i]
        (if isTurn then box.Diameter else 1.0) * Field.valueAt field points[entry]

    /// The unknowns that follow the body, and that no other support eliminates.
    member _.Dofs: int[] = loose

    /// The motions that the supports allow, as orthonormal rows over the `Dofs`.
    member val Motions: Mat = Mat.Init(free.Length, loose.Length, fun r i -> free[r].DotProduct rows[loose[i]])

    /// x ← its orthogonal projection onto those motions.
    member body.Project(x: float[]) : unit =
        let own, kept = Mat.OfRow(Array.map (Array.get x) loose), Mat(1, loose.Length)

        for r in 0 .. free.Length - 1 do
            Dense.add (Dense.dot body.Motions r own 0) (body.Motions.RowRange(r, 1)) kept

        loose |> Array.iteri (fun i dof -> x[dof] <- kept[0, i])

    /// Gives the `Dofs` a motion that meets the supports. `values` has those of the other supports already.
    member _.Meet(loaded: Setup, values: float[]) : unit =
        let wanted =
            [| for stop, row in Array.zip stops stopRows ->
                   row, stop |> Array.sumBy (fun (dof, part) -> part * values[dof])
               for entry, i, row in holds -> weight * row, weight * valueOf loaded entry i |]

        let amounts =
            stopInverse
            * (wanted |> Array.fold (fun sum (row, value) -> sum + value * row) (Vector<float>.Build.Dense count))

        let size = wanted |> Array.fold (fun most (row, value) -> max most (abs value / row.L2Norm())) 0.0

        if
            wanted
            |> Array.exists (fun (row, value) -> abs (row.DotProduct amounts - value) > 1e-5 * size * row.L2Norm())
        then
            Code.ConflictingConditions.At(setup.NameOf entries[0]).Fail
                "No rigid motion meets its own supports and those that it touches. Remove one, or leave a gap between them."

        loose |> Array.iter (fun dof -> values[dof] <- rows[dof].DotProduct amounts)

    /// For each entry, its state. `residual` is A u - loads. What the body hands on to other supports is moved to them.
    member _.Settle(values: float[], residual: float[]) : RigidState[] =
        let motion, amounts = fitting.Value * resultant rows.Keys values, stopInverse * resultant loose residual
        loose |> Array.iter (fun dof -> residual[dof] <- 0.0)

        for stop, row in Array.zip stops stopRows do
            for dof, part in stop do
                residual[dof] <- residual[dof] + part * row.DotProduct amounts

        let stateOf (entry: int) =
            let reaction (isCouple: bool) =
                List.zip
                    (RigidFaces.holdsOf setup entry)
                    [ for own, _, row in holds do
                          if own = entry then row ]
                |> List.filter (fun ((isTurn, _, _), _) -> isTurn = isCouple)
                |> List.sumBy (fun ((_, axis, _), row) ->
                    (setup.Breadth * weight * weight * row.DotProduct amounts) * axis)

            { Entry = entry
              At = points[entry]
              Displacement =
                Point.Of(Array.init 3 (fun a -> (along (Point.Axis a) (points[entry] - box.Middle)).DotProduct motion))
              Rotation = Point.Of(Array.init 3 (fun a -> (turning (Point.Axis a)).DotProduct motion / box.Diameter))
              Force = reaction false
              Couple = box.Diameter * reaction true }

        Array.map stateOf entries

    /// For each mass and each direction, some unknowns and a vector w over them. The inertia is the sum of all w wᵀ.
    member val Inertias: (int[] * float[])[] =
        [| for entry in entries do
               let mass = setup.Problem.Boundaries[entry].Rigid.Value.Mass / setup.Breadth

               for a in 0 .. (if mass > 0.0 then components - 1 else -1) do
                   let row = fitting.Value * along (Point.Axis a) (points[entry] - box.Middle)
                   tied |> Array.map (fun own -> own.Dof, sqrt mass * row.DotProduct rows[own.Dof]) |> Array.unzip |]
