namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A face of an element that may touch something.
[<NoEquality; NoComparison>]
type internal ContactSide =
    {
        /// The facet of the setup's mesh that it is, or lies on.
        Facet: int
        /// Its true shape. Places on it are in the reference facet of this.
        Shape: Facet
        /// 1 if the normal of that shape leaves the body, else -1.
        Sense: float
        Degree: int
        /// The lesser of its width and the element's depth behind it.
        Size: float
    }

/// What presses on a piece of a surface.
[<RequireQualifiedAccess>]
type internal Presser =
    /// The other part of the problem's contact with this index.
    | Part of int
    /// The support of the boundary entry with this index.
    | Support of int
    | Crack

/// An interval or a triangle on which a side faces one other side or a support, with the points of a rule on it.
[<NoEquality; NoComparison>]
type internal ContactPiece =
    {
        Presser: Presser
        /// The two sides; the master is -1 for a support.
        Slave: int
        Master: int
        /// 1 if the force on the slave is the one that is reported, else -1.
        Sign: float
        At: Point[]
        OnSlave: Point[]
        OnMaster: Point[]
        /// The unit direction in which the slave closes the gap.
        Normals: Point[]
        /// The areas, with the weight of a body of revolution.
        Weights: float[]
        /// The gaps before anything moves.
        Gaps: float[]
        /// The pressure for a unit of penetration: that of springs, or else a penalty.
        Stiffness: float[]
        /// The share of the penetration that is real: 1 for springs, and 0 for hard contact.
        Softness: float
        /// The points lie in rows of so many.
        Row: int
    }

    member piece.IsSpring: bool = piece.Softness = 1.0

/// Lays quadrature points on the surfaces that may touch. Where two sides are cut differently, each part that two of their
/// faces have in common gets its own rule, so that an even pressure passes exactly.
module internal ContactPieces =
    /// The penalty is so many times as stiff as the element. It is kept moderate, since a stiff one would lock sides that are
    /// cut differently; see `ContactSolver` for how its error is taken out.
    [<Literal>]
    let private Penalty = 10.0

    let private penaltyOf (setup: Setup) (side: ContactSide) : float =
        Penalty * setup.Materials.Modulus[setup.Mesh.CellAt side.Facet] * float (side.Degree * side.Degree)
        / side.Size

    /// The rule on a part of a side's reference facet: the points in a row, the places, the frames and the areas. In the plane
    /// it has the ends, where a body tips over.
    let private ruleOn
        (setup: Setup)
        (side: ContactSide)
        (degree: int)
        (part: Point[])
        : int * Point[] * Frame[] * float[] =
        let rule = if part.Length = 2 then Gauss.withEnds (degree + 3) else Gauss.legendre (degree + 1)
        let places, weights = Facet.quadrature part.Length rule

        let size =
            if part.Length = 2 then
                (part[1] - part[0]).Length
            else
                (part[1] - part[0]).Cross(Array.last part - part[0]).Length

        let own = Array.map (Facet.within part) places
        let frames = own |> Array.map (fun at -> side.Shape.Frame(at.X, at.Y))

        rule.At.Length,
        own,
        frames,
        Array.map2
            (fun (frame: Frame) weight -> weight * size * frame.Normal.Length * setup.Weight frame.At)
            frames
            weights

    let private onSupport
        (setup: Setup)
        (sides: ContactSide[])
        (i: int)
        (presser: Presser, obstacle: Obstacle)
        : ContactPiece =
        let side, f = sides[i], sides[i].Facet
        let row, places, frames, weights = ruleOn setup side side.Degree (Facet.referenceCorners side.Shape.Corners)

        let points, outward =
            frames |> Array.map _.At, frames |> Array.map (fun frame -> side.Sense * frame.Normal.Unit)

        let normals, gaps =
            match obstacle with
            | Obstacle.Plane(through, normal) ->
                let gapAt (at: Point) (own: Point) =
                    let height, way = setup.Touching.Value.OnSurface(setup.TouchingRoot f, at, own)
                    (at - height * way - through).Dot normal

                Array.create points.Length -normal, Array.map2 gapAt points outward
            | Obstacle.Stop clearance when not (Field.isZero clearance) ->
                outward, setup.Values(f, 0, clearance, points)
            | _ -> outward, Array.zeroCreate points.Length

        { Presser = presser
          Slave = i
          Master = -1
          Sign = 1.0
          At = points
          OnSlave = places
          OnMaster = [||]
          Normals = normals
          Weights = weights
          Gaps = gaps
          Stiffness =
            match obstacle with
            | Obstacle.Bed stiffness -> Convection.valuesOf setup f 0 stiffness points
            | _ -> Array.create points.Length (penaltyOf setup side)
          Softness = if obstacle.IsBed then 1.0 else 0.0
          Row = row }

    /// `place` gives the place on the master opposite to a place of the slave and its point.
    let private between
        (setup: Setup)
        (sides: ContactSide[])
        (pair: FacetPair)
        (i: int, j: int, part: Point[])
        (place: Point -> Point -> Point)
        : ContactPiece =
        let slave, master, touching = sides[i], sides[j], setup.Touching.Value
        let row, places, frames, weights = ruleOn setup slave (max slave.Degree master.Degree) part
        let opposite = Array.map2 (fun at (frame: Frame) -> place at frame.At) places frames

        let overlap, compliance =
            if pair.Contact < 0 then
                0.0, 0.0
            else
                let own = setup.Problem.Contacts[pair.Contact] in own.Overlap, own.Compliance

        let giving = max compliance (0.5 / penaltyOf setup slave + 0.5 / penaltyOf setup master)

        let meeting (frame: Frame) (at: Point) =
            let outward = slave.Sense * frame.Normal.Unit

            if pair.IsCoincident then
                outward, -overlap
            else
                let foot = master.Shape.Frame(at.X, at.Y)
                let height, normal = touching.OnSurface(pair.Master, foot.At, master.Sense * foot.Normal.Unit)

                let gap =
                    (frame.At - foot.At).Dot normal + height + fst (touching.OnSurface(pair.Slave, frame.At, outward))

                -normal, (if pair.Contact < 0 then 0.0 else gap - overlap)

        let normals, gaps = Array.unzip (Array.map2 meeting frames opposite)

        { Presser = if pair.Contact < 0 then Presser.Crack else Presser.Part pair.Contact
          Slave = i
          Master = j
          Sign = if pair.IsFirst then -1.0 else 1.0
          At = frames |> Array.map _.At
          OnSlave = places
          OnMaster = opposite
          Normals = normals
          Weights = weights
          Gaps = gaps
          Stiffness = Array.create places.Length (1.0 / giving)
          Softness = compliance / giving
          Row = row }

    let private cornersOf (side: ContactSide) : Point[] = Array.init side.Shape.Corners side.Shape.Corner

    /// The place that has the same weights of the corners in one polygon as a point has in another.
    let private placeAmong (corners: Point[]) (at: Point) : Point =
        let last = corners.Length - 1

        Mortar.placeIn
            { Corners = corners.Length
              A = corners[0]
              B = corners[1]
              C = corners[min 2 last]
              D = corners[last]
              Bulges = Facet.straight }
            at

    /// The pieces of the two sides of one facet. Their faces are straight in that facet's reference coordinates.
    let private onOneFacet
        (setup: Setup)
        (sides: ContactSide[])
        (pair: FacetPair)
        (own: int[], others: int[])
        : ContactPiece[] =
        let whole = setup.Touching.Value.Mesh.Facet pair.Slave
        let flat = Array.map (fun i -> Array.map (Mortar.placeIn whole) (cornersOf sides[i]))
        let first, second = flat own, flat others

        [| for i, j, parts in Mortar.overlaps (first, second) do
               let slave, master = sides[own[i]], sides[others[j]]

               // The corners of a face at a crack's front do not tell where its other points lie.
               let place (at: Point) (point: Point) =
                   let guess = placeAmong second[j] (Facet.within first[i] at)

                   let isThere =
                       (master.Shape.Frame(guess.X, guess.Y).At - point).Length < 1e-3 * min slave.Size master.Size

                   if isThere then guess else Mortar.placeIn master.Shape point

               for part in parts ->
                   between setup sides pair (own[i], others[j], Array.map (placeAmong first[i]) part) place |]

    /// The pieces of one side that lie over some others. Those are projected on it, corner by corner.
    let private overOthers
        (setup: Setup)
        (sides: ContactSide[])
        (i: int)
        (others: (FacetPair * int)[])
        : ContactPiece[] =
        let slave = sides[i]
        let middle, reference = slave.Shape.Middle, Facet.referenceCorners slave.Shape.Corners
        let centre = Polygons.mean reference

        // Along the other's normal, which is the way back that the points take. Across a gap, any other way would let the
        // pieces reach beyond their faces.
        let project (corner: Frame) =
            let way = corner.Normal.Unit

            let onto (plane: Frame) =
                let slope = way.Dot plane.Normal.Unit

                if abs slope > 0.3 then
                    corner.At + ((plane.At - corner.At).Dot plane.Normal.Unit / slope) * way
                else
                    corner.At

            let linear = centre + middle.Within(onto middle - middle.At)
            let improve (at: Point) (_: int) = Mortar.placeIn slave.Shape (onto (slave.Shape.Frame(at.X, at.Y)))

            if slave.Shape.IsCurved || reference.Length = 4 then
                (if Facet.overshoot reference.Length linear < 0.3 then List.fold improve linear [ 1..3 ] else linear)
            else
                linear

        let framesOf (side: ContactSide) =
            Facet.referenceCorners side.Shape.Corners |> Array.map (fun at -> side.Shape.Frame(at.X, at.Y))

        let facing =
            others
            |> Array.filter (fun (_, j) ->
                slave.Sense * sides[j].Sense * middle.Normal.Unit.Dot sides[j].Shape.Middle.Normal.Unit < -0.3)

        let found =
            [| for _, k, parts in
                   Mortar.overlaps (
                       [| reference |],
                       facing |> Array.map (fun (_, j) -> Array.map project (framesOf sides[j]))
                   ) do
                   for part in parts -> facing[k], part |]

        // The edges of a large curved face are not straight in the projection, so the face behind a piece's middle counts.
        // Of several faces behind each other, that is the nearest.
        let behind (pair: FacetPair, j: int) (part: Point[]) =
            let at = Polygons.mean part
            let point = slave.Shape.Frame(at.X, at.Y).At

            let footOn (k: int) =
                let place = Mortar.placeIn sides[k].Shape point

                max 0.0 (Facet.overshoot sides[k].Shape.Corners place),
                (sides[k].Shape.Frame(place.X, place.Y).At - point).Length

            let beyond, distance = footOn j
            let isHidden (k: int) = let over, nearer = footOn k in over = 0.0 && nearer < distance - 0.1 * sides[k].Size

            if found |> Array.exists (fun ((_, k), _) -> k <> j && isHidden k) then
                None
            elif beyond = 0.0 then
                Some(pair, j)
            else
                Some(
                    facing
                    |> Array.minBy (fun (_, k) -> let over, away = footOn k in over + away / sides[k].Shape.Width)
                )
                |> Option.filter (fun (_, k) -> fst (footOn k) < 0.02)

        [| for opposite, part in found do
               for pair, j in Option.toArray (behind opposite part) ->
                   between setup sides pair (i, j, part) (fun _ -> Mortar.placeIn sides[j].Shape) |]

    let find (work: Work) (setup: Setup) (sides: ContactSide[]) : ContactPiece[] =
        let touching = setup.Touching.Value

        let onRoot =
            Lists.GroupBy(sides |> Array.map (fun side -> setup.TouchingRoot side.Facet), touching.Mesh.FacetCount)

        let coincident, apart = touching.Pairs |> Array.partition _.IsCoincident

        let supported (i: int) =
            match setup.Condition(sides[i].Facet, 0) with
            | ComponentCondition.Pushed obstacle ->
                [| onSupport setup sides i (Presser.Support(setup.EntryAt(sides[i].Facet, 0)), obstacle) |]
            | _ when touching.Mirrored.Contains(setup.TouchingRoot sides[i].Facet) ->
                [| onSupport setup sides i (Presser.Crack, Obstacle.Stop(Field.Constant 0.0)) |]
            | _ -> [||]

        let slaves =
            [| for root, pairs in apart |> Array.groupBy _.Slave do
                   let others =
                       [| for pair in pairs do
                              for j in onRoot.Copy pair.Master -> pair, j |]

                   for i in onRoot.Copy root -> i, others |]

        [| Bulk.map work [| 0 .. sides.Length - 1 |] supported
           Bulk.map work coincident (fun pair ->
               onOneFacet setup sides pair (onRoot.Copy pair.Slave, onRoot.Copy pair.Master))
           Bulk.map work slaves (fun (i, others) -> overOthers setup sides i others) |]
        |> Array.collect Array.concat

    /// The facets of a model that may touch. Those within an open cell have no nodes, and are left out.
    let sidesOf (model: DiscreteModel) : ContactSide[] =
        let setup, mesh = model.Setup, model.Mesh

        [| for f in model.Space.Facets do
               if setup.MayTouch f then
                   let shape, cell = setup.TrueMesh().Facet f, mesh.CellAt f

                   { Facet = f
                     Shape = shape
                     Sense = mesh.Sense(f, cell)
                     Degree = model.Space.Order
                     Size = min shape.Width (2.0 * (shape.Middle.At - mesh.Centres[cell]).Length) } |]
