namespace Sbfem.Core

open System

/// A function of time alone.
[<NoEquality; NoComparison>]
type internal TimeFunction =
    {
        /// Equal for functions of time that are known to be equal.
        Key: obj
        At: float -> float
        /// Bounds from one time to another, if it is a formula.
        Bounds: (float -> float -> Interval) option
        /// The times of a table.
        Knots: float[]
    }

module internal TimeFunction =
    /// Among ascending times, the place of one that equals `time`, or else of the first after it.
    let placeOf (times: float[]) (time: float) : int =
        let found = Array.BinarySearch(times, time)
        if found < 0 then ~~~found else found

    let ofFunction (value: float -> float) : TimeFunction = { Key = value; At = value; Bounds = None; Knots = [||] }

    /// Linear between the rows, and constant beyond them. A time that stands twice makes a jump. A jump at 0
    /// comes just after it, so that a steady start has the load from before.
    let ofTable (rows: (float * float)[]) : TimeFunction =
        let times, values = Array.unzip rows

        if rows.Length = 0 then
            Code.InvalidValue.Fail "The table is empty. Give rows of a time and a value."

        for i, (time, value) in Array.indexed rows do
            if not (Double.IsFinite time && Double.IsFinite value) then
                Code.InvalidValue.Fail $"Row {i + 1} of the table has no finite time and value. Give both."

            if i > 0 && time < times[i - 1] then
                Code.InvalidValue.Fail
                    $"Row {i + 1} of the table has the time {Show.number time}, which is before that of the row above. Sort the rows by time."

        let at (time: float) =
            let mutable next = placeOf times time

            while next < times.Length && times[next] <= time do
                next <- next + 1

            if time = 0.0 && next > 1 && times[next - 2] = 0.0 then
                values[Array.IndexOf(times, 0.0)]
            elif next = 0 || next = times.Length then
                values[min next (times.Length - 1)]
            else
                values[next - 1]
                + (values[next] - values[next - 1]) * (time - times[next - 1]) / (times[next] - times[next - 1])

        { Key = times; At = at; Bounds = None; Knots = times }

/// A formula in x, y, z and t, where t is coordinate 3.
[<Sealed>]
type internal TimeFormula(text: string, expression: Expression, root: int) =
    static let ofTime = 8
    let one, zero = expression.Number 1.0, expression.Number 0.0

    /// For each node, bit i is set if it depends on coordinate i.
    let axesOf (nodes: Node[]) : int[] =
        let axes = Array.zeroCreate (nodes.Length + 1)

        for i, node in Array.indexed nodes do
            axes[i + 1] <-
                if node.Op = Op.Coordinate then
                    1 <<< int node.Value
                elif node.Op = Op.Solution then
                    // The solution varies in space.
                    1
                else
                    axes[node.A + 1] ||| axes[node.B + 1] ||| axes[node.C + 1]

        axes[1..]

    let original = expression.Nodes
    let originalAxes = axesOf original

    /// A node as a sum of products of a node in time and a node in space, if it is a short one.
    let rec separate (depth: int) (i: int) : (int * int) list option =
        let node, inner = original[i], separate (depth + 1)
        let call (op: Op) (a: int, b: int) (c: int, d: int) = expression.Call(op, a, c), expression.Call(op, b, d)

        let both (join: (int * int) list -> (int * int) list -> (int * int) list) (a: int) (b: int) =
            inner a |> Option.bind (fun first -> inner b |> Option.map (join first))

        let rec choose (condition: int) (yes: (int * int) list) (no: (int * int) list) =
            let pick (a: int, b: int) = expression.If(condition, a, b)

            if originalAxes[condition] = ofTime then
                Some([ for t, x in yes -> pick (t, zero), x ] @ [ for t, x in no -> pick (zero, t), x ])
            elif originalAxes[condition] < ofTime then
                Some([ for t, x in yes -> t, pick (x, zero) ] @ [ for t, x in no -> t, pick (zero, x) ])
            elif original[condition].Op = Op.And && yes.Length <= 16 then
                choose original[condition].B yes no
                |> Option.bind (fun within -> choose original[condition].A within no)
            else
                None

        match node.Op with
        | _ when i = zero -> Some []
        | _ when originalAxes[i] < ofTime -> Some [ one, i ]
        | _ when originalAxes[i] = ofTime -> Some [ i, one ]
        | _ when depth > 12 -> None
        | Op.Add -> both (@) node.A node.B
        | Op.Subtract ->
            both (fun a b -> a @ [ for t, x in b -> t, expression.Call(Op.Subtract, zero, x) ]) node.A node.B
        | Op.Multiply -> both (fun a b -> [ for p, q in List.allPairs a b -> call Op.Multiply p q ]) node.A node.B
        | Op.Divide ->
            match inner node.A, inner node.B with
            | Some above, Some [ below ] -> Some [ for term in above -> call Op.Divide term below ]
            | _ -> None
        | Op.If -> inner node.B |> Option.bind (fun yes -> inner node.C |> Option.bind (choose node.A yes))
        | Op.And -> choose i [ one, one ] []
        | _ -> None
        |> Option.filter (fun terms -> terms.Length <= 16)

    let terms, nodes = separate 0 root, expression.Nodes
    let axes = axesOf nodes

    let valuesAt (last: int) (point: Point) (time: float) : float[] =
        let values = Array.zeroCreate (last + 2)

        for i in 0..last do
            let node = nodes[i]

            values[i + 1] <-
                match node.Op with
                | Op.Number -> node.Value
                // Any temperature will do to watch for pulses in time.
                | Op.Solution -> 300.0
                | Op.Coordinate -> if node.Value = 3.0 then time else point[int node.Value]
                | op -> Op.apply op values[node.A + 1] values[node.B + 1] values[node.C + 1] 0.0

        values

    /// A node as a formula in space. What depends on time alone becomes a number, so it is compared without slack.
    let frozen (last: int) (time: float) : Formula =
        let copy, values, places = Expression(), valuesAt last Point.Zero time, Array.create (last + 2) -1
        let isNeeded = Array.init (last + 2) ((=) (last + 1))

        for i in last .. -1 .. 0 do
            if isNeeded[i + 1] then
                [ nodes[i].A; nodes[i].B; nodes[i].C ] |> List.iter (fun operand -> isNeeded[operand + 1] <- true)

        for i in Indices.where (last + 1) (fun i -> isNeeded[i + 1]) do
            let node = nodes[i]
            let a, b, c = places[node.A + 1], places[node.B + 1], places[node.C + 1]

            places[i + 1] <-
                if axes[i] &&& 7 = 0 then copy.Number values[i + 1]
                elif node.Op = Op.Coordinate then copy.Coordinate(int node.Value)
                elif node.Op = Op.Solution then copy.Solution node.Value
                elif node.Op = Op.If then copy.If(a, b, c)
                elif b < 0 then copy.Call(node.Op, a)
                else copy.Call(node.Op, a, b)

        Formula(text, copy, places[last + 1])

    /// Equal for equal operations on equal operands, in any formula.
    let digests =
        let found = Array.zeroCreate<int64>(nodes.Length + 1)

        for i, node in Array.indexed nodes do
            found[i + 1] <-
                [ found[node.A + 1]; found[node.B + 1]; found[node.C + 1]; BitConverter.DoubleToInt64Bits node.Value ]
                |> List.fold (fun digest part -> Hash.mix (digest + part + 1L)) (int64 node.Op)

        found[1..]

    let timeFunction (i: int) (point: Point) : TimeFunction =
        { Key = digests[i]
          At = fun time -> (valuesAt i point time)[i + 1]
          Bounds = Some(fun first last -> Interval.overTime nodes i 0.0 (Box.Empty.With point) (first, last))
          Knots = [||] }

    member _.Axes: int = axes[root] &&& 7
    member _.At(time: float) : Formula = frozen root time

    /// The products whose sum it is, if it separates.
    member _.Terms: (TimeFunction * Formula) list option =
        terms |> Option.map (List.map (fun (t, x) -> timeFunction t Point.Zero, frozen x 0.0))

    /// The formula at one point, as a function of time.
    member _.Through(point: Point) : TimeFunction = timeFunction root point

    /// Its comparisons of times, which switch it on and off wherever it acts.
    member _.Switches: TimeFunction list =
        [ for i in 0..root do
              if nodes[i].Op >= Op.Less && axes[i] = ofTime then timeFunction i Point.Zero ]
