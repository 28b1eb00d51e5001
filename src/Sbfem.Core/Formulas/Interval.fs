namespace Sbfem.Core

open System

/// Bounds on the values that a formula takes in a box. They may be too wide, and are never too narrow.
[<Struct>]
type internal Interval =
    {
        Low: float
        High: float
        /// Whether a comparison changes its outcome in the box, so that the values may jump.
        Jumps: bool
    }

    member range.Width: float = range.High - range.Low
    member range.Magnitude: float = max (abs range.Low) (abs range.High)
    member range.HoldsZero: bool = range.Low <= 0.0 && range.High >= 0.0

/// Interval arithmetic. It finds what sampling steps over, such as a load far narrower than a facet.
module internal Interval =
    let private between (a: float) (b: float) : Interval =
        if Double.IsNaN a || Double.IsNaN b then
            { Low = -infinity; High = infinity; Jumps = false }
        else
            { Low = min a b; High = max a b; Jumps = false }

    let private anything: Interval = between -infinity infinity
    let private union (a: Interval) (b: Interval) : Interval = between (min a.Low b.Low) (max a.High b.High)
    let private monotone (f: float -> float) (a: Interval) : Interval = between (f a.Low) (f a.High)
    let private clamp (low: float) (high: float) : Interval -> Interval = monotone (fun x -> Math.Clamp(x, low, high))

    let private atCorners (f: float -> float -> float) (a: Interval) (b: Interval) : Interval =
        union (between (f a.Low b.Low) (f a.Low b.High)) (between (f a.High b.Low) (f a.High b.High))

    let private absolute (a: Interval) : Interval = if a.HoldsZero then between 0.0 a.Magnitude else monotone abs a

    /// Whether the interval holds `phase` plus a multiple of `period`.
    let private passes (phase: float) (period: float) (a: Interval) : bool =
        not (ceil ((a.Low - phase) / period) > floor ((a.High - phase) / period))

    let private cosine (a: Interval) : Interval =
        let ends = monotone cos a

        between
            (if passes Math.PI Math.Tau a then -1.0 else ends.Low)
            (if passes 0.0 Math.Tau a then 1.0 else ends.High)

    let private power (a: Interval) (b: Interval) : Interval =
        let raise (x: float) (y: float) = Math.Pow(x, y)

        if b.Width > 0.0 || b.Low <> floor b.Low then atCorners raise (clamp 0.0 infinity a) b
        elif b.Low % 2.0 = 0.0 then atCorners raise (absolute a) b
        elif b.Low < 0.0 && a.HoldsZero then anything
        else atCorners raise a b

    let private truth (always: bool) (never: bool) : Interval =
        between (if always then 1.0 else 0.0) (if never then 0.0 else 1.0)

    let private isZero (a: Interval) : bool = a.Magnitude = 0.0

    let private apply (op: Op) (a: Interval) (b: Interval) (c: Interval) (slack: float) : Interval =
        match op with
        | Op.Add -> between (a.Low + b.Low) (a.High + b.High)
        | Op.Subtract -> between (a.Low - b.High) (a.High - b.Low)
        | Op.Multiply -> atCorners (*) a b
        | Op.Divide -> if b.HoldsZero then anything else atCorners (/) a b
        | Op.Power -> power a b
        | Op.Sin -> cosine (monotone (fun x -> x - 0.5 * Math.PI) a)
        | Op.Cos -> cosine a
        | Op.Tan -> if passes (0.5 * Math.PI) Math.PI a then anything else monotone tan a
        | Op.Asin -> monotone asin (clamp -1.0 1.0 a)
        | Op.Acos -> monotone acos (clamp -1.0 1.0 a)
        | Op.Atan -> monotone atan a
        | Op.Atan2 ->
            if a.Low < 0.0 && a.High >= 0.0 && b.Low < 0.0 then
                between -Math.PI Math.PI
            else
                atCorners atan2 a b
        | Op.Sinh -> monotone sinh a
        | Op.Cosh -> monotone cosh (absolute a)
        | Op.Tanh -> monotone tanh a
        | Op.Exp -> monotone exp a
        | Op.Log -> monotone log (clamp 0.0 infinity a)
        | Op.Sqrt -> monotone sqrt (clamp 0.0 infinity a)
        | Op.Abs -> absolute a
        | Op.Min -> atCorners min a b
        | Op.Max -> atCorners max a b
        | Op.Hypot -> atCorners (fun x y -> Double.Hypot(x, y)) (absolute a) (absolute b)
        | Op.If when isZero a -> c
        | Op.If -> if a.HoldsZero then union b c else b
        | Op.Less -> truth (a.High < b.Low) (a.Low >= b.High)
        // The sliver that the slack adds to one side of a comparison is no feature of the formula.
        | Op.AtMost ->
            let always = a.High <= b.Low + slack
            truth always (not always && a.Low >= b.High)
        | Op.Equal ->
            let always = max (a.High - b.Low) (b.High - a.Low) <= slack
            truth always (not always)
        | Op.And -> truth (not a.HoldsZero && not b.HoldsZero) (isZero a || isZero b)
        | Op.Or -> truth (not a.HoldsZero || not b.HoldsZero) (isZero a && isZero b)
        | Op.Not -> truth (isZero a) (not a.HoldsZero)
        | _ -> invalidOp "Not an operation on numbers."

    /// The bounds of node `root` over a box and a span of time. `slack` is the tolerance of == and <=.
    let overTime (nodes: Node[]) (root: int) (slack: float) (box: Box) (first: float, last: float) : Interval =
        let found = Array.zeroCreate<Interval>(root + 1)
        let operand (i: int) = if i < 0 then between 0.0 0.0 else found[i]

        for i in 0..root do
            let node = nodes[i]
            let a, b, c = operand node.A, operand node.B, operand node.C

            let range =
                match node.Op with
                | Op.Solution
                | Op.Number -> between node.Value node.Value
                | Op.Coordinate when node.Value = 3.0 -> between first last
                | Op.Coordinate -> between box.Min[int node.Value] box.Max[int node.Value]
                | Op.Multiply when node.A = node.B -> monotone (fun x -> x * x) (absolute a)
                | op -> apply op a b c slack

            found[i] <-
                { range with Jumps = range.Width > 0.0 && (node.Op >= Op.Less || a.Jumps || b.Jumps || c.Jumps) }

        found[root]

    let over (nodes: Node[]) (root: int) (slack: float) (box: Box) : Interval = overTime nodes root slack box (0.0, 0.0)
