namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Makes cells and facets end where a problem's conditions change, so that each lies on one side.
module internal Fitting =
    /// Borders, each with the selection that may narrow the cells which it cuts.
    let alongBorders (work: Work) (borders: (LevelSet * Selection) list) (whole: Mesh) : Mesh =
        let candidates (mesh: Mesh) (border: LevelSet, selection: Selection) =
            let cells =
                match selection with
                | Selection.Narrowed(Selection.Groups _ as groups, _)
                | (Selection.Groups _ as groups) ->
                    Outcome.attempt (fun () -> Selection.cells mesh groups) |> Result.defaultValue [||]
                | _ -> [| 0 .. mesh.CellCount - 1 |]

            cells |> Array.filter (fun cell -> border.MayCross((Location.cellBox mesh cell).Grown(-3.0 * mesh.Slack)))

        // A formula with no value somewhere is refused later, if that is where it is needed.
        let unlessUndefined (fallback: 'T) (compute: unit -> 'T) =
            match Outcome.attempt compute with
            | Error error when error.Diagnostic.Code = Code.NotFinite -> fallback
            | outcome -> Outcome.get outcome

        if borders.IsEmpty then
            whole
        elif whole.Dim = 2 then
            let cutter = PlaneCuts(work, whole)

            for border, selection in borders do
                unlessUndefined () (fun () -> cutter.Follow(border, candidates whole (border, selection)))

            cutter.Build()
        else
            let follow (mesh: Mesh) (border: LevelSet, selection: Selection) =
                let edges (own: Mesh) =
                    SolidCuts.edgesOf own (candidates own (border, selection) |> Seq.collect own.FacetsOf.Copy)

                unlessUndefined mesh (fun () -> SolidCuts.follow work edges 0.0 border mesh)

            List.fold follow whole borders

    let private lawOf (material: Material) : Field list =
        [ match material.Conductivity with
          | Some(Isotropic field) -> field
          | Some(Anisotropic rows) -> yield! List.concat rows
          | None -> ()
          yield! List.choose id [ material.Young; material.Poisson ] ]

    let private fieldsOf (material: Material) : Field list =
        lawOf material
        @ List.choose id [ material.Source; material.Temperature; material.Density; material.HeatCapacity ]
        @ List.concat (List.choose id [ material.BodyForce; material.Expansion ])

    /// With `graded = false` the cells are meant as they are.
    let private followed (problem: Problem) : (string * Material) list =
        [ for i, material in List.indexed problem.Materials do
              if material.Graded <> Some false then problem.MaterialName i, material ]

    let private toBoundaries (work: Work) (problem: Problem) (whole: Mesh) : Mesh =
        let follow (mesh: Mesh) (i: int, entry: Boundary) =
            let edges (border: LevelSet) (own: Mesh) =
                let isCrossed (f: int) =
                    let box = Facet.box (own.Facet f)
                    let inward = 1e-6 * (box.Max - box.Min)
                    border.MayCross { Min = box.Min + inward; Max = box.Max - inward }

                ConditionChanges.candidates own [ entry.Facets ]
                |> Seq.collect snd
                |> Seq.filter isCrossed
                |> SolidCuts.edgesOf own

            // A condition such as x < 0.001 means a face, and not the sliver beside it.
            LevelSet.ofSelection (problem.BoundaryName i) mesh.Slack entry.Facets
            |> List.fold (fun own border -> SolidCuts.follow work (edges border) 1e-3 border own) mesh

        if whole.Dim = 2 then
            ConditionChanges.withVertices whole (problem.Boundaries |> List.map _.Facets)
        else
            List.fold follow whole (List.indexed problem.Boundaries)

    /// A cell inside which the law of a material jumps, with that material's name.
    let private jumpInside (problem: Problem) (mesh: Mesh) : (string * int) option =
        let crosses (cell: int) (border: LevelSet) =
            let centre = mesh.Centres[cell]

            border.MayCross((Location.cellBox mesh cell).Grown(-3.0 * mesh.Slack))
            && Array.distinct (mesh.CornersOf cell)
               |> Array.exists (fun v ->
                   let path (share: float) = centre + 0.999 * share * (mesh.Points[v] - centre)
                   (ConditionChanges.along border.Side mesh.Slack path 0.0).Length > 0)

        followed problem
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
    let private requireFollowed (problem: Problem) (mesh: Mesh) : unit =
        let refuse (name: string) (what: string) (mend: string) (at: Point) =
            Code.UnfollowedCondition.At(name).Fail
                $"Its condition changes within {what}s, as at {at.Show 3}, and the mesh cannot be cut there. In a solid it follows only planes, and beside curved faces those may need a smaller size. Give that part {mend}. To judge each {what} by its centre instead, give an order."

        for name, material in followed problem do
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

    /// An explicit order on the user's own mesh means just that mesh.
    let mesh (work: Work) (problem: Problem) (given: Mesh) : Mesh =
        if given.IsPart || not (problem.Refines || given.Naming.IsMade) then
            match jumpInside problem given with
            | Some(name, cell) ->
                let note =
                    Code.VaryingMaterial.At(name).Warn
                        $"Its formula jumps inside {given.Describe cell}, which no order follows. Put facets there, or ask for an uncertainty in place of the order."

                { given with Notes = given.Notes @ [ note ] }
            | None -> given
        else
            let borders =
                [ for name, material in followed problem do
                      for border in
                          LevelSet.ofSelection name given.Slack material.Cells
                          @ List.collect (LevelSet.ofField name given.Slack) (fieldsOf material) ->
                          border, material.Cells ]

            let curved = if problem.Refines && problem.Physics.IsElastic then DrawnCurves.restore given else given

            // Cells alone do not tell where such a crack is, so a cut would close it.
            let mayCut = given.Dim = 2 || (Editing.shortCracks given).Length = 0
            let fitted = if mayCut then toBoundaries work problem (alongBorders work borders curved) else given
            if problem.Refines && given.Dim = 3 then requireFollowed problem fitted
            fitted
