namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A curve or a surface at which a selection or a material changes, so that cells should end there.
[<NoEquality; NoComparison>]
type internal LevelSet =
    {
        /// What messages call the entry that it belongs to.
        Name: string
        /// It holds on one side, and not on the other.
        Side: Condition
        /// False for a box in which the change is sure to make no difference.
        Matters: Box -> bool
    }

    member border.Holds(point: Point) : bool = (Condition.test border.Side 0.0 [| point |])[0]
    member border.MayCross(box: Box) : bool = ConditionChanges.mayChange border.Side 0.0 box && border.Matters box

    /// A point of a box that passes a test, among those near the border. Bounds on a formula lead to a patch of any size.
    member border.Search(whole: Box, test: Point -> bool) : Point option =
        let halves (axis: int) (box: Box) =
            let step = (box.Middle - box.Min)[axis] * Point.Axis axis

            if step.Length > 0.0 then
                [| { box with Max = box.Max - step }; { box with Min = box.Min + step } |]
            else
                [| box |]

        let rec search (levels: int) (boxes: Box[]) =
            let doubtful = Array.filter border.MayCross boxes

            match doubtful |> Array.tryFind (_.Middle >> test) with
            | None when levels > 0 && doubtful.Length > 0 && doubtful.Length < 20 ->
                search (levels - 1) (List.fold (fun own axis -> Array.collect (halves axis) own) doubtful [ 0..2 ])
            | found -> found |> Option.map _.Middle

        search 14 [| whole |]

    /// Where the side changes between two points, if they lie on different sides.
    member border.Between(first: Point, last: Point) : Point option =
        let start = border.Holds first

        let rec bisect (low: float) (high: float) =
            let middle = 0.5 * (low + high)

            if high - low < 3e-16 then first + middle * (last - first)
            elif border.Holds(first + middle * (last - first)) = start then bisect middle high
            else bisect low middle

        if border.Holds last = start then None else Some(bisect 0.0 1.0)

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal LevelSet =
    /// Each comparison of a formula is a border of its own, so that the corners between them come out exactly.
    let private ofFormula (name: string) (slack: float) (formula: Formula) : LevelSet list =
        let matters (box: Box) =
            let range = formula.Bounds(box, slack)
            range.Jumps && range.Width > 0.0

        [ for comparison in formula.Comparisons ->
              { Name = name; Side = Condition.Formula comparison; Matters = matters } ]

    let rec ofCondition (name: string) (slack: float) (condition: Condition) : LevelSet list =
        match condition with
        | Condition.Formula formula -> ofFormula name slack formula
        | Condition.Function _ -> [ { Name = name; Side = condition; Matters = fun _ -> true } ]
        | Condition.And(a, b)
        | Condition.Or(a, b) -> ofCondition name slack a @ ofCondition name slack b
        | Condition.Not a -> ofCondition name slack a

    let ofSelection (name: string) (slack: float) (selection: Selection) : LevelSet list =
        Selection.conditions selection |> List.collect (ofCondition name slack)

    /// Where a formula jumps.
    let ofField (name: string) (slack: float) (field: Field) : LevelSet list =
        match field with
        | Field.Formula formula -> ofFormula name slack formula
        | _ -> []
