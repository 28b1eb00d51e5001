namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// Goes through elements one at a time. Those of one shape follow each other, and share one `ILocalCell`.
module internal LocalCells =
    /// Calls `visit state outline e cell arena` for some own elements, shape by shape, in ranges of a fixed size.
    /// `begins` makes each range's state, and the states are given back in order.
    let iterate
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (chosen: int[])
        (begins: unit -> 'S)
        (visit: 'S -> Outline -> int -> ILocalCell -> Arena -> unit)
        : 'S[] =
        let shapeOf, users = matrices.SimilarCells.ClassOf, matrices.SimilarCells.Users
        let byShape = Lists.GroupBy(Bulk.pick work shapeOf chosen, (if chosen.Length = 0 then 0 else users.Length))
        let elements = Bulk.pick work chosen byShape.Items

        let range (first: int) (last: int) (workspace: Workspace) =
            let outline, state, home = model.NewOutline(), begins (), workspace.ForShape
            let shapeMark, cellMark = home.CellMark, workspace.ForCell.CellMark
            let mutable cell = Unchecked.defaultof<ILocalCell>

            for i in first .. last - 1 do
                let e = elements[i]
                work.Check()
                model.Load(outline, e)

                if i = first || shapeOf[elements[i - 1]] <> shapeOf[e] then
                    home.Release shapeMark
                    cell <- model.LocalCell(work, home, outline, e, matrices.Known(home, e), users[shapeOf[e]] > 3)

                visit state outline e cell workspace.ForCell
                workspace.ForCell.Release cellMark

            state

        work.Map(
            elements.Length,
            Math.Clamp(elements.Length / 16, 8, 512),
            fun first last -> Workspace.Use(range first last)
        )
