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

    let fieldsOf (material: Material) : Field list =
        Unfollowed.lawOf material
        @ List.choose id [ material.Source; material.Temperature; material.Density; material.HeatCapacity ]
        @ List.concat (List.choose id [ material.BodyForce; material.Expansion ])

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

    /// Cuts the boundary along the equations of point entries, so that it has edges or vertices where they hold.
    let private toSites (work: Work) (problem: Problem) (whole: Mesh) : Mesh =
        let follow (mesh: Mesh) (name: string, equations: Formula list, side: Formula) =
            let border = { Name = name; Side = Condition.Formula side; Matters = fun _ -> true }

            // A line lies where two of the equations hold.
            let isNear (box: Box) =
                let met =
                    equations |> List.filter (fun own -> ConditionChanges.mayChange (Condition.Formula own) 0.0 box)

                met.Length >= min 2 equations.Length

            let edges (own: Mesh) =
                own.BoundaryFacets()
                |> Seq.filter (fun f -> isNear ((Facet.box (own.Facet f)).Grown own.Slack))
                |> SolidCuts.edgesOf own

            if mesh.Dim = 2 then
                ConditionChanges.withVertices mesh [ Selection.Where border.Side ]
            else
                SolidCuts.follow work edges 1e-5 border mesh

        [ for i, entry in List.indexed problem.Points do
              match entry.Site with
              | Site.Where(Condition.Formula formula) ->
                  for side in formula.Equations @ formula.Comparisons -> problem.PointName i, formula.Equations, side
              | _ -> () ]
        |> List.fold follow whole

    /// Where the materials change, each with the cells that it may cut.
    let materialBorders (problem: Problem) : (LevelSet * Selection) list =
        [ for name, material in Unfollowed.materials problem do
              for border in
                  LevelSet.ofSelection name problem.Mesh.Slack material.Cells
                  @ List.collect (LevelSet.ofField name problem.Mesh.Slack) (fieldsOf material) ->
                  border, material.Cells ]

    /// An explicit order on the user's own mesh means just that mesh.
    let mesh (work: Work) (problem: Problem) (given: Mesh) : Mesh =
        if given.IsPart || not (problem.Refines || given.Naming.IsMade) then
            match Unfollowed.jumpInside problem given with
            | Some(name, cell) ->
                let note =
                    Code.VaryingMaterial.At(name).Warn
                        $"Its formula jumps inside {given.Describe cell}, which no order follows. Put facets there, or ask for an uncertainty in place of the order."

                { given with Notes = given.Notes @ [ note ] }
            | None -> given
        else
            let borders = materialBorders problem
            let curved = if problem.Refines && problem.Physics.IsElastic then DrawnCurves.restore work given else given

            // Cells alone do not tell where such a crack is, so a cut would close it.
            let mayCut = given.Dim = 2 || (Editing.shortCracks given).Length = 0

            let fitted =
                if mayCut then
                    toSites work problem (toBoundaries work problem (alongBorders work borders curved))
                else
                    given

            if problem.Refines && given.Dim = 3 then Unfollowed.requireNone problem fitted
            fitted
