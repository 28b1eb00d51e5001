namespace Sbfem.Core

open System
open Sbfem.Core.Numerics

/// The values of another problem's solution. `Solution.AsField` and `AsTemperature` make one.
[<ReferenceEquality; NoComparison>]
type SolvedField =
    internal
        {
            /// Fills a row with the values at many points.
            Evaluate: Lazy<Point[] -> Mat -> unit>
            /// Asking for them solves the other problem.
            Warnings: Lazy<Diagnostic list>
        }

/// One value for each cell of a mesh. `Mesh.perCell` makes one.
[<ReferenceEquality; NoComparison>]
type CellValues =
    internal
        {
            Values: float[]
            /// The mesh's own array of the cells' centres.
            Centres: Point[]
            /// The cell at a point.
            Find: Point -> int
        }

/// A number that may vary in space, and in a transient problem in time. Functions are called from several threads at once.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Field =
    /// The same number everywhere.
    | Constant of float
    /// A formula in x, y and z; see `Field.parse`.
    | Formula of Formula
    /// Any function. It is called from several threads at once, inside the body, and only during a solve.
    | Function of (Point -> float)
    /// A function with its gradient, which an exact solution needs.
    | Smooth of value: (Point -> float) * gradient: (Point -> Point)
    /// One component of a vector function, where 0 is x.
    | Component of vector: (Point -> Point) * axis: int
    /// The values of a solution.
    | Solved of SolvedField
    /// A value in each cell.
    | PerCell of CellValues
    /// A field that varies in time; see `TimeField`.
    | Timed of TimeVariation

/// How a field varies in time. The module `TimeField` makes such fields.
and [<ReferenceEquality; NoComparison; RequireQualifiedAccess>] TimeVariation =
    internal
        {
            At: float -> Field
            /// The field as a sum of functions of time times fields in space, if it separates. Each term is then assembled once.
            Terms: (TimeFunction * Field) list option
            /// The function of time at one point.
            Through: Point -> TimeFunction
            /// Functions of time that jump when the field does.
            Switches: TimeFunction list
            /// Whether it stems from a formula.
            IsFormula: bool
            /// Whether the field is known to be the same everywhere.
            IsUniform: bool
            /// The mean over time, by which a transient analysis chooses its elements. Other analyses refuse the field.
            Mean: Field option
        }

/// Reads and evaluates fields.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Field =
    /// Compiles a formula such as "exp(x) * sin(y)".
    let parse (text: string) : Result<Field, SbfemError> = Formula.Parse text |> Result.map Field.Formula

    /// The components of a vector function, for a body of this dimension. In 2D, a z component gives a warning.
    let components (dimension: int) (vector: Point -> Point) : Field list =
        List.init dimension (fun axis -> Field.Component(vector, axis))

    /// A warning if the field is part of a vector function that leaves the plane at one of some points.
    let internal outOfPlane (name: string) (field: Field) (points: Point seq) : Diagnostic option =
        let leaves (vector: Point) = abs vector.Z > 1e-12 * vector.Length

        match field with
        | Field.Component(vector, _) -> Seq.tryFind (vector >> leaves) points
        | _ -> None
        |> Option.map (fun at ->
            Code.NoEffect.At(name).Warn
                $"Its z component, as at {at.Show 2}, has no effect on a 2D body. Make it zero, or use a 3D mesh.")

    /// The value at a point.
    let rec valueAt (field: Field) (point: Point) : float =
        match field with
        | Field.Constant value -> value
        | Field.Formula formula -> formula.ValueAt point
        | Field.Function value
        | Field.Smooth(value, _) -> value point
        | Field.Component(vector, axis) -> (vector point)[axis]
        | Field.PerCell cells -> cells.Values[cells.Find point]
        | Field.Solved solved ->
            let output = Mat(1, 1)
            solved.Evaluate.Value [| point |] output
            output[0, 0]
        | Field.Timed { Mean = Some mean } -> valueAt mean point
        | Field.Timed _ ->
            Code.NotTransient.Fail
                "It varies with the time t, which only the loads and the boundary values of a transient problem may. Remove t, or solve in time."

    let internal constant (field: Field) : float option =
        match field with
        | Field.Constant value when Double.IsFinite value -> Some value
        | Field.Formula formula -> formula.Constant |> Option.filter Double.IsFinite
        | _ -> None

    /// Whether it has one value in each cell of the mesh with these centres.
    let internal isPerCellOf (centres: Point[]) (field: Field) : bool =
        match field with
        | Field.PerCell cells -> obj.ReferenceEquals(cells.Centres, centres)
        | _ -> false

    /// Whether it is a formula with a condition in it, or has a value in each cell.
    let internal mayJump (field: Field) : bool =
        match field with
        | Field.Formula formula -> formula.MayJump
        | Field.PerCell _ -> true
        | _ -> false

    /// Bit i is set if it may depend on coordinate i.
    let internal axes (field: Field) : int =
        match field with
        | Field.Constant _ -> 0
        | Field.Formula formula -> formula.Axes
        | _ -> 7

    /// Solves the problem that a field stems from, if there is one, and gives its warnings.
    let internal prepare (field: Field) : Diagnostic list =
        match field with
        | Field.Solved solved -> solved.Warnings.Value
        | _ -> []

    let internal isZero (field: Field) : bool = constant field |> Option.exists (fun value -> value = 0.0)

    let private requireFinite (field: Field) (pointAt: int -> Point) (output: Mat) : unit =
        for r in 0 .. output.Rows - 1 do
            // Any NaN or infinity shows in the sum of squares.
            if not (Double.IsFinite(Dense.dot output r output r)) then
                let what =
                    match field with
                    | Field.Formula formula -> "The formula " + Show.quoted formula.Text
                    | Field.Constant value -> "The number " + Show.number value
                    | _ -> "The function"

                let at =
                    [| 0 .. output.Cols - 1 |]
                    |> Array.maxBy (fun j -> if Double.IsNaN output[r, j] then infinity else abs output[r, j])

                let part = if r = 0 then "value" else "gradient"

                Code.NotFinite.Fail
                    $"{what} has no finite {part} (below 1e150) at {pointAt at}. It must have one wherever it applies."

    let private fill (field: Field) (slack: float) (points: Point[]) (output: Mat) : unit =
        match field with
        | Field.Constant value -> output.Row(0).Fill value
        | Field.Formula formula -> formula.Program.Run(points, slack, output)
        | Field.Solved solved -> solved.Evaluate.Value points output
        | Field.Function value
        | Field.Smooth(value, _) ->
            for j in 0 .. output.Cols - 1 do
                output[0, j] <- value points[j]
        | Field.PerCell cells when obj.ReferenceEquals(cells.Centres, points) ->
            ReadOnlySpan(cells.Values, 0, output.Cols).CopyTo(output.Row 0)
        | Field.PerCell _
        | Field.Component _
        | Field.Timed _ ->
            for j in 0 .. output.Cols - 1 do
                output[0, j] <- valueAt field points[j]

    /// Fills the one row of `output` with the values at the first points. `slack` is the tolerance of ==.
    let internal evaluate (field: Field) (slack: float) (points: Point[]) (output: Mat) : unit =
        fill field slack points output
        requireFinite field (Array.get points) output

    /// For points at which the field need not have a finite value.
    let internal uncheckedValues (field: Field) (slack: float) (points: Point[]) : float[] =
        let result = Array.zeroCreate points.Length
        if points.Length > 0 then fill field slack points (Mat.OfRow result)
        result

    /// Bounds on a formula in a box. Other fields have none.
    let internal bounds (field: Field) (slack: float) (box: Box) : Interval option =
        match field with
        | Field.Formula formula -> Some(formula.Bounds(box, slack))
        | _ -> None

    let internal values (field: Field) (slack: float) (points: Point[]) : float[] =
        let result = Array.zeroCreate points.Length
        if points.Length > 0 then evaluate field slack points (Mat.OfRow result)
        result

    /// Fills four rows: the value and its three derivatives. `points` has a row for each axis.
    let internal evaluateSmooth (field: Field) (slack: float) (points: Mat) (output: Mat) : unit =
        match field with
        | Field.Constant value ->
            for r in 0..3 do
                output.Row(r).Fill(if r = 0 then value else 0.0)
        | Field.Formula formula -> formula.WithGradient.Run(points, slack, output)
        | Field.Smooth(value, gradient) ->
            for j in 0 .. output.Cols - 1 do
                let slope = gradient (Coordinates.point points j)
                output[0, j] <- value (Coordinates.point points j)
                output[1, j] <- slope.X
                output[2, j] <- slope.Y
                output[3, j] <- slope.Z
        | _ ->
            Code.InvalidValue.Fail
                "An exact solution needs its gradient. Give it as a formula, or give the gradient with the function."

        requireFinite field (Coordinates.point points) output
