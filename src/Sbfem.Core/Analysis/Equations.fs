namespace Sbfem.Core

open System

/// The equations of a model: its elements, and after them one for each facet with convection.
[<Sealed>]
type internal Equations(work: Work, model: Model, stiffness: Stiffness, cooled: (int * int[] * Mat)[], held: bool[]) =
    let system =
        let extra = ListsBuilder()

        let whole =
            { Size = model.Size
              Dofs = model.Dofs
              Matrices = stiffness.Matrices
              MatrixOf = stiffness.Shapes.ShapeOf
              Scales = stiffness.Scales
              Places = model.Places
              Sequence = model.Own
              Packs = stiffness.Packs
              Held = held }

        cooled |> Array.iter (fun (_, nodes, _) -> extra.AddList(ReadOnlySpan nodes))

        if cooled.Length = 0 then
            whole
        else
            { whole with
                Dofs = Bulk.concatLists work [| model.Dofs; extra.Build() |]
                Matrices = Array.append whole.Matrices (cooled |> Array.map (fun (_, _, matrix) -> Stored.Of matrix))
                MatrixOf = Array.append whole.MatrixOf (Array.init cooled.Length ((+) whole.Matrices.Length))
                Scales = Array.append whole.Scales (Array.create cooled.Length 1.0)
                Places =
                    Array.append
                        model.Places
                        (cooled |> Array.map (fun (f, _, _) -> model.Mesh.Centres[model.Mesh.CellAt f]))
                // The first process adds in all convection.
                Sequence =
                    Array.append
                        model.Own
                        (Array.init (if model.Team.Rank = 0 then cooled.Length else 0) ((+) model.Count)) }

    let operator = lazy (ElementOperator(work, system))

    member _.System: ElementSystem = system
    member _.Operator: ElementOperator = operator.Value

    /// Writes the product of this process's elements that count with x into y, which must be zero.
    /// Gives the energy of the closed cells.
    member _.Product(counts: int -> bool, x: float[], y: float[]) : float =
        operator.Value.Product(counts, (fun e -> if e < model.Mesh.CellCount then model.Components else 0), x, y)

    /// y = A x with zeros where held, like `Operator.Apply` but keeping the digits that a stiff part's level would cost.
    member equations.ApplyCarefully(x: float[], y: float[]) : unit =
        equations.Product((fun _ -> true), x, y) |> ignore
        Bulk.each work y.Length (fun i -> if held[i] then y[i] <- 0.0)

    /// loads - A x, with zeros where held.
    member equations.Residual(loads: float[], x: float[]) : float[] =
        let y = Array.zeroCreate x.Length
        equations.Product((fun _ -> true), x, y) |> ignore
        model.Team.Sum y
        Bulk.each work y.Length (fun i -> y[i] <- if held[i] then 0.0 else loads[i] - y[i])
        y
