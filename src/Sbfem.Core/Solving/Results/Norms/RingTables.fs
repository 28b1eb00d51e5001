namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The Lagrange polynomials of some nodes, evaluated in linear time and without allocation. For one thread.
[<Sealed>]
type private LagrangeBasis(nodes: float[]) =
    let scales =
        nodes
        |> Array.map (fun x -> nodes |> Array.fold (fun product y -> if x = y then product else product / (x - y)) 1.0)

    let found = Array.zeroCreate<Point> nodes.Length

    /// Each polynomial as (value, slope, 0). The array is used again by the next call.
    member _.At(x: float) : Point[] =
        let mutable before = Point(1.0, 0.0)
        let mutable after = Point(1.0, 0.0)

        for i in 0 .. nodes.Length - 1 do
            found[i] <- before
            before <- Point(before.X * (x - nodes[i]), before.Y * (x - nodes[i]) + before.X)

        for i in nodes.Length - 1 .. -1 .. 0 do
            found[i] <- scales[i] * Point(found[i].X * after.X, found[i].Y * after.X + found[i].X * after.Y)
            after <- Point(after.X * (x - nodes[i]), after.Y * (x - nodes[i]) + after.X)

        found

/// An element's function at the Gauss points of some panels in ξ.
[<NoEquality; NoComparison>]
type private RingTable =
    {
        Radial: Rule
        /// Unknown by unknown, the values at those radii, less the offset.
        Values: float[]
        Offset: float[]
    }

/// A solution made ready for very many questions: each element is sampled once on some rings, and interpolated between
/// them. That errs far less than the solution does.
[<Sealed>]
type internal RingTables(work: Work, solution: DiscreteFunction) =
    let model = solution.Model
    let components, order = model.Components, model.Space.Order

    let pointsPerPanel (e: int) : int = order + (if e < model.Mesh.CellCount then 5 else 12)

    let radii (e: int) (highestExponent: float) : Rule =
        Quadrature.graded
            (pointsPerPanel e)
            (if e < model.Mesh.CellCount then 0 else 24)
            (Sampling.outerPanels (pointsPerPanel e) highestExponent)

    let ofBatch (field: BatchField) : RingTable option[] =
        let rings, count = Packs.ofMat field.Rings.U, field.Radial.At.Length

        Array.init field.Batch.Count (fun lane ->
            let values = Array.zeroCreate (rings.Rows * count)

            for i in 0 .. rings.Rows - 1 do
                for r in 0 .. count - 1 do
                    values[i * count + r] <- rings.Get(i, r, lane)

            Some
                { Radial = field.Radial
                  Values = values
                  Offset = Array.init components (fun c -> field.Offset.Get(c, 0, lane)) })

    let ofOne (_: Sampler) (_: Outline) (e: int) (cell: ILocalCell) (field: CellField) : RingTable option =
        if field.Direct.IsSome then
            None
        else
            Arena.Scratch.Scope(fun () ->
                let radial = radii e cell.HighestExponent
                let rings = (field.Rings Arena.Scratch radial.At).U
                let values = Array.init (rings.Rows * rings.Cols) (fun at -> rings[at % rings.Rows, at / rings.Rows])
                Some { Radial = radial; Values = values; Offset = field.Offset })

    let tables = ElementLoop.map work solution (fun _ -> true) radii ofBatch ofOne

    /// Writes a column of `rows`: for each component the value and its three derivatives.
    let interpolate
        (outline: Outline)
        (table: RingTable)
        (radial: LagrangeBasis)
        (n: int)
        (shapes: Point[])
        (place: Place)
        (rows: Mat)
        (column: int)
        : unit =
        let at, unitNodes, local = table.Radial.At, (Gauss.legendre n).At, outline.Local(place.Sector).ToArray()
        let widthOf (first: int) = (at[first + n - 1] - at[first]) / (unitNodes[n - 1] - unitNodes[0])
        let mutable first = at.Length - n

        while first > 0 && place.Xi < at[first] - unitNodes[0] * widthOf first do
            first <- first - n

        let weights = radial.At(unitNodes[0] + (place.Xi - at[first]) / widthOf first)
        let jacobian = InverseJacobian.Of(outline.Facets[place.Sector].Frame(place.Eta.X, place.Eta.Y))

        for c in 0 .. components - 1 do
            let mutable along = Point.Zero
            let mutable outward = 0.0

            for i in 0 .. local.Length - 1 do
                let start = (local[i] * components + c) * at.Length + first
                let mutable value = 0.0
                let mutable slope = 0.0

                for r in 0 .. n - 1 do
                    value <- value + weights[r].X * table.Values[start + r]
                    slope <- slope + weights[r].Y * table.Values[start + r]

                along <- along + value * shapes[i]
                outward <- outward + slope * shapes[i].X

            let gradient =
                (outward / widthOf first) * jacobian.Radial
                + (1.0 / place.Xi) * (along.Y * jacobian.AlongS + along.Z * jacobian.AlongT)

            rows[4 * c, column] <- table.Offset[c] + along.X

            for axis in 0..2 do
                rows[4 * c + 1 + axis, column] <- gradient[axis] / outline.Size

    /// The place of a point in the element that `outline` holds, trying the sectors about `near` first; ξ is NaN
    /// if it is not there.
    let placeIn (outline: Outline) (near: int) (point: Point) : Place =
        let ray, count = (1.0 / outline.Size) * (point - outline.Centre), outline.Sectors
        let mutable found = { Sector = 0; Eta = Point.Zero; Xi = nan }
        let mutable tried = 0

        while tried < count do
            let s = (near + (if tried % 2 = 1 then (tried + 1) / 2 else count - tried / 2)) % count
            let facet = &outline.Facets[s]
            let isBeside = outline.Dim = 2 && facet.A.Cross(ray).Z * ray.Cross(facet.B).Z < -1e-12
            let hit = if isBeside then Point.Zero else Facet.pierce facet ray
            let isSector = hit.Z > 0.0 && Facet.overshoot facet.Corners hit <= 1e-12

            if isSector && hit.Z <= 1.0 + 1e-12 then
                found <- { Sector = s; Eta = Point(hit.X, hit.Y); Xi = hit.Z }

            tried <- if isSector then count else tried + 1

        found

    /// A `ReferenceFunction`. `outside` answers for a point that lies in no element.
    member _.Evaluate(outside: Point -> PointValue, points: Mat, rows: Mat) : unit =
        let outline, line = model.NewOutline(), LagrangeBasis(Gauss.lobatto order)

        let closed, opened =
            LagrangeBasis((Gauss.legendre (order + 5)).At), lazy (LagrangeBasis((Gauss.legendre (order + 12)).At))

        let mutable element = -1
        let mutable place = { Sector = 0; Eta = Point.Zero; Xi = nan }

        // A batch deals its cells' points out to the columns in turn.
        for lane in 0 .. Packs.lanes - 1 do
            for column in lane .. Packs.lanes .. rows.Cols - 1 do
                let point = Coordinates.point points column
                if element >= 0 then place <- placeIn outline place.Sector point

                if element < 0 || Double.IsNaN place.Xi then
                    match solution.Locate(point, -1) with
                    | Some(e, found) when tables[e].IsSome && found.Xi > 0.0 ->
                        element <- e
                        place <- found
                        model.Load(outline, e)
                    | _ -> element <- -1

                if element >= 0 then
                    let shapes =
                        if outline.Dim = 2 then
                            line.At place.Eta.X
                        else
                            outline.Reference(place.Sector).Evaluate place.Eta

                    let radial = if element < model.Mesh.CellCount then closed else opened.Value
                    interpolate outline tables[element].Value radial (pointsPerPanel element) shapes place rows column
                else
                    let at = solution.At point |> Option.defaultWith (fun () -> outside point)

                    for row in 0 .. rows.Rows - 1 do
                        rows[row, column] <-
                            if row % 4 = 0 then at.Values[row / 4] else at.Gradient(row / 4)[row % 4 - 1]
