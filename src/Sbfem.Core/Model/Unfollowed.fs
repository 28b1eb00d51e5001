namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Finds the conditions and the jumps of materials that a mesh does not follow.
module internal Unfollowed =
    let lawOf (material: Material) : Field list =
        [ match material.Conductivity with
          | Some(Isotropic field) -> field
          | Some(Anisotropic rows) -> yield! List.concat rows
          | None -> ()
          yield! List.choose id [ material.Young; material.Poisson ] ]

    /// The materials that a mesh should follow, with their names. With `graded = false` the cells are meant as they are.
    let materials (problem: Problem) : (string * Material) list =
        [ for i, material in List.indexed problem.Materials do
              if material.Graded <> Some false then problem.MaterialName i, material ]

    /// A cell inside which the law of a material jumps, with that material's name.
    let jumpInside (problem: Problem) (mesh: Mesh) : (string * int) option =
        let crosses (cell: int) (border: LevelSet) =
            let centre = mesh.Centres[cell]

            border.MayCross((Location.cellBox mesh cell).Grown(-3.0 * mesh.Slack))
            && Array.distinct (mesh.CornersOf cell)
               |> Array.exists (fun v ->
                   let path (share: float) = centre + 0.999 * share * (mesh.Points[v] - centre)
                   (ConditionChanges.along border.Side mesh.Slack path 0.0).Length > 0)

        materials problem
        |> List.tryPick (fun (name, material) ->
            match List.collect (LevelSet.ofField name mesh.Slack) (lawOf material) with
            | [] -> None
            | borders ->
                Outcome.attempt (fun () ->
                    Selection.cells mesh material.Cells
                    |> Array.tryFind (fun cell -> List.exists (crosses cell) borders))
                |> Result.defaultValue None
                |> Option.map (fun cell -> name, cell))

    /// A point of a small, curved part of a selection, which lies within one of the boxes and has no cells of its own.
    let private island (mesh: Mesh) (selection: Selection) (boxes: Box seq) : Point option =
        let inner (box: Box) =
            { Min = box.Min + 1e-4 * (box.Max - box.Min); Max = box.Max - 1e-4 * (box.Max - box.Min) }

        let isEnclosed (border: LevelSet) (box: Box) (point: Point) =
            let corners = Grid.corners box
            let side = border.Holds box.Min

            border.Holds point <> side
            && corners |> Array.forall (fun corner -> border.Holds corner = side)
            && (Locator.Of mesh).Find point >= 0

        LevelSet.ofSelection "" mesh.Slack selection
        |> List.filter _.Side.IsFormula
        |> List.tryPick (fun border ->
            let isFollowed (point: Point) =
                let cell = (Locator.Of mesh).Find point

                border.Holds mesh.Centroids[cell] = border.Holds point
                || mesh.FacetsOf.Copy cell |> Array.exists (fun f -> (mesh.Facet f).IsCurved)

            Outcome.attempt (fun () ->
                boxes
                |> Seq.map inner
                |> Seq.tryPick (fun box -> border.Search(box, fun p -> isEnclosed border box p && not (isFollowed p))))
            |> Result.defaultValue None)

    /// Refuses what the cuts have not followed in a solid.
    let requireNone (problem: Problem) (mesh: Mesh) : unit =
        let refuse (name: string) (what: string) (mend: string) (at: Point) =
            Code.UnfollowedCondition.At(name).Fail
                $"Its condition changes within {what}s, as at {at.Show 3}, and the mesh cannot be cut there. In a solid it follows only planes, and beside curved faces those may need a smaller size. Give that part {mend}. To judge each {what} by its centre instead, give an order."

        for name, material in materials problem do
            ConditionChanges.insideCells mesh material.Cells
            |> Option.orElseWith (fun () ->
                island mesh material.Cells (Seq.init mesh.CellCount (Location.cellBox mesh)))
            |> Option.iter (refuse name "cell" "a shape or a solid of its own")

        for name, cell in Option.toList (jumpInside problem mesh) do
            refuse name "cell" "a shape or a solid of its own" mesh.Centres[cell]

        for i, entry in List.indexed problem.Boundaries do
            ConditionChanges.insideFacets mesh entry.Facets
            |> Option.orElseWith (fun () ->
                ConditionChanges.candidates mesh [ entry.Facets ]
                |> Seq.collect snd
                |> Seq.map (mesh.Facet >> Facet.box)
                |> island mesh entry.Facets)
            |> Option.iter (refuse (problem.BoundaryName i) "facet" "a shape or a face of its own")
