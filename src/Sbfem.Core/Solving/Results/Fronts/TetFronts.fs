namespace Sbfem.Core.Solving

open Sbfem.Core

/// K along the fronts of a step on tetrahedra.
[<Sealed>]
type internal TetFronts(work: Work, pair: TetPair, fronts: Front[]) =
    /// A sliding support that ends and is pressed is no crack.
    let solved: (Front * SolvedFront option)[] =
        fronts
        |> Array.map (fun front -> front, (if front.Reason.IsNone then Some(SolvedFront(work, pair, front)) else None))
        |> Array.filter (fun (front, found) ->
            not front.IsHalf
            || front.Crack.IsSome
            || found |> Option.exists (fun own -> own.Points |> List.sumBy _.K1 > 0.0))

    let all = Array.choose snd solved

    /// A load that hardly acts on a crack gives a K that is small beside this.
    let usual: float =
        let stress = sqrt (pair.EnergyScale * Array.min pair.Body.Setup.Materials.Modulus / pair.High.Volume)
        stress * sqrt (all |> Array.fold (fun least own -> min least own.Front.Line.Length) infinity)

    let greatest = all |> Seq.collect _.Points |> Seq.fold (fun most own -> max most own.Equivalent) 0.0

    /// What the uncertainty of a K of this size is measured against.
    member _.Scale(size: float) : float =
        if all |> Array.exists _.IsShutAnywhere then
            max greatest (0.1 * usual)
        else
            List.max [ size; 0.3 * greatest; 0.01 * usual ]

    member val Fronts: CrackFront list =
        [ for front, found in solved ->
              let points, line = found |> Option.fold (fun _ own -> own.Points) [], front.Line

              let along (share: float) =
                  let frame =
                      line.Frame(
                          Roots.between (fun u -> line.Distance u - share * line.Length) -0.01 (float line.Count + 0.01)
                      )

                  frame.At, frame.Ahead

              let reason =
                  front.Reason
                  |> Option.orElse (if points.IsEmpty then Some "the cells about it are too coarse" else None)

              CrackFront(front.Crack, line.Length, line.IsClosed, along, points, reason) ]

    member this.Warnings: Diagnostic list =
        [ for front in this.Fronts do
              for point in
                  front.Points
                  |> List.filter (fun own -> own.K1 < -(own.Uncertainty.K1 + 0.01 * this.Scale 0.0))
                  |> List.sortBy _.K1
                  |> List.truncate 1 ->
                  Code.CrackOverlaps.Warn
                      $"K1 is negative at {point.At.Show 3}, so the crack's faces pass through each other. That serves for adding load cases, but a real crack is closed there." ]

    /// The least sure K of each front, by its place and its share. That of a front with no values yet is 1.
    member this.Doubts: (Point * float) list =
        [ for own in all ->
              let shareOf (point: FrontPoint) (doubt: float) =
                  point.At, doubt / this.Scale (Point(point.K1, point.K2, point.K3)).Length

              if own.Points.IsEmpty then
                  (own.Front.Line.Frame 0.5).At, 1.0
              else
                  List.map2 shareOf own.Points own.Doubts |> List.maxBy snd ]

    /// The uncertainty that a K may have.
    member private this.Allowed (share: float) (k: Point) : float = share * this.Scale k.Length

    member this.Halved(share: float) : (int * int)[] = all |> Array.collect _.Halved(this.Allowed share)

    /// By how much the part of the uncertainty that the orders cause must fall.
    member this.Excess(share: float) : float =
        all |> Array.fold (fun most own -> max most (own.Excess(this.Allowed share))) 0.0

    /// The right side of the dual problem for all K, in the higher space.
    member this.DualLoads() : float[] =
        let loads = Array.zeroCreate pair.High.Function.Space.Size
        all |> Array.iter _.AddDual(this.Allowed 1.0, loads)
        loads
