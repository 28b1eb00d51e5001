namespace Sbfem.Core

open System

/// Picks cells or facets: those in any of the groups (all, if there are none) whose centre meets the condition.
[<NoEquality; NoComparison>]
type Selection = { Groups: string list; Where: Condition option }

/// How selections with groups are joined.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal SetOperation =
    | Intersection of Selection * Selection
    | Union of Selection * Selection
    | Complement of Selection

/// The record above is frozen, so a joined selection travels as the function of its condition.
[<Sealed>]
type internal JoinedSelection(operation: SetOperation) =
    inherit FSharpFunc<Point, bool>()
    member _.Operation: SetOperation = operation

    override _.Invoke(_: Point) : bool =
        Fail.problem "A condition is needed here, and this selection names groups. Select by position alone."

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Selection =
    /// Every cell, or the whole boundary.
    let all: Selection = { Groups = []; Where = None }

    let group (name: string) : Selection = { all with Groups = [ name ] }
    let where (test: Point -> bool) : Selection = { all with Where = Some(Condition.Function test) }

    let private ofOperation (operation: SetOperation) : Selection =
        { all with Where = Some(Condition.Function(box (JoinedSelection operation) :?> Point -> bool)) }

    let private operationOf (selection: Selection) : SetOperation option =
        match selection.Where with
        | Some(Condition.Function test) ->
            match box test with
            | :? JoinedSelection as joined -> Some joined.Operation
            | _ -> None
        | _ -> None

    /// The selection's condition, if it has one and names no group.
    let private (|OnlyCondition|_|) (selection: Selection) : Condition option =
        if selection.Groups.IsEmpty && (operationOf selection).IsNone then selection.Where else None

    /// What both select. A condition narrows a group of inner facets too.
    let both (a: Selection) (b: Selection) : Selection =
        match a, b with
        | OnlyCondition first, OnlyCondition second -> { all with Where = Some(Condition.both first second) }
        | { Where = None }, OnlyCondition condition -> { a with Where = Some condition }
        | _ -> ofOperation (SetOperation.Intersection(a, b))

    /// What either selects.
    let either (a: Selection) (b: Selection) : Selection =
        match a, b with
        | OnlyCondition first, OnlyCondition second -> { all with Where = Some(Condition.either first second) }
        | _ -> ofOperation (SetOperation.Union(a, b))

    /// The other cells, or the rest of the boundary.
    let negate (selection: Selection) : Selection =
        match selection with
        | OnlyCondition condition -> { all with Where = Some(Condition.negate condition) }
        | _ -> ofOperation (SetOperation.Complement selection)

    /// The selection in words, as in `"top" and "x < 1"`.
    let rec describe (selection: Selection) : string =
        let groups = String.Join(" or ", List.map Show.quoted selection.Groups)

        let condition =
            match operationOf selection with
            | Some(SetOperation.Intersection(a, b)) -> Some $"({describe a} and {describe b})"
            | Some(SetOperation.Union(a, b)) -> Some $"({describe a} or {describe b})"
            | Some(SetOperation.Complement a) -> Some $"not {describe a}"
            | None -> Option.map Condition.describe selection.Where

        match selection.Groups, condition with
        | [], None -> "all"
        | [], Some text -> text
        | [ _ ], None -> groups
        | _, None -> $"({groups})"
        | [ _ ], Some text -> $"({groups} and {text})"
        | _, Some text -> $"(({groups}) and {text})"

    /// The names of the mesh's groups of cells.
    let cellGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Cells

    /// The names of the mesh's groups of facets, the sides of its bounding box among them.
    let facetGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Facets

    /// The names of a 3D mesh's groups of edges. In 2D an edge is a facet.
    let edgeGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Edges

    /// The names of the mesh's groups of points, its node sets among them.
    let pointGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Points

    let rec private namesIn (selection: Selection) : string list =
        selection.Groups
        @ match operationOf selection with
          | Some(SetOperation.Intersection(a, b))
          | Some(SetOperation.Union(a, b)) -> namesIn a @ namesIn b
          | Some(SetOperation.Complement a) -> namesIn a
          | None -> []

    /// The conditions on position that a selection is made of.
    let rec internal conditions (selection: Selection) : Condition list =
        match operationOf selection with
        | Some(SetOperation.Intersection(a, b))
        | Some(SetOperation.Union(a, b)) -> conditions a @ conditions b
        | Some(SetOperation.Complement a) -> conditions a
        | None -> Option.toList selection.Where

    /// A warning for each name in the selection that the mesh's source gave to several things.
    let internal ambiguities (mesh: Mesh) (kind: GroupKind) (selection: Selection) : string list =
        (if mesh.Naming.Ambiguous.IsEmpty then [] else namesIn selection)
        |> List.collect (Groups.spellings (Groups.all mesh kind))
        |> List.choose (fun name -> mesh.Naming.Ambiguous.TryFind(kind, name))

    /// Whether a curved facet of a CAD model meets a condition such as "hypot(x, y) == 1". Only its corners lie exactly
    /// on the model, so those decide. Its centre need only come much nearer than the points a little off the facet do.
    /// That leaves out a facet that only spans from one such surface to another.
    let internal holdsOnSurface (mesh: Mesh) (condition: Condition) (f: int) : bool =
        mesh.Naming.CadOrder.IsSome
        && (let facet = mesh.Facet f

            let holds (slack: float) (points: Point[]) =
                Outcome.attempt (fun () -> Array.forall id (Condition.test condition slack points)) = Ok true

            let isNearest (slack: float) =
                let off = (0.03 * facet.Width) * facet.Middle.Normal.Unit
                not (holds (2.0 * slack) [| facet.Middle.At - off; facet.Middle.At + off |])

            facet.IsCurved
            && holds mesh.Slack [| facet.A; facet.B; facet.C |]
            && List.init 12 (fun i -> mesh.Slack * pown 4.0 i)
               |> List.tryFind (fun slack -> holds slack [| facet.Middle.At |])
               |> Option.exists (fun slack -> slack = mesh.Slack || isNearest slack))

    /// The cells, or the facets, of a mesh as a selection sees them.
    [<NoEquality; NoComparison>]
    type private Items =
        {
            Kind: string
            /// What a selection without groups starts from.
            All: unit -> int[]
            OfGroups: string list -> int[]
            Centre: int -> Point
            /// Whether an item meets a condition that its centre misses.
            IsMetAnyway: Condition -> int -> bool
        }

    let private meeting (mesh: Mesh) (items: Items) (condition: Condition) (candidates: int[]) : int[] =
        let holds = Condition.test condition mesh.Slack (Array.map items.Centre candidates)

        Indices.where candidates.Length (fun i -> holds[i] || items.IsMetAnyway condition candidates[i])
        |> Array.map (fun i -> candidates[i])

    /// Ascending; there may be none.
    let rec private evaluate (mesh: Mesh) (items: Items) (selection: Selection) : int[] =
        let select = evaluate mesh items
        let common (a: int[]) (b: int[]) = Array.filter (Collections.Generic.HashSet b).Contains a

        match operationOf selection with
        | None ->
            let candidates = if selection.Groups.IsEmpty then items.All() else items.OfGroups selection.Groups

            match selection.Where with
            | Some condition -> meeting mesh items condition candidates
            | None -> candidates
        | Some _ when not selection.Groups.IsEmpty ->
            common (items.OfGroups selection.Groups) (select { selection with Groups = [] })
        | Some(SetOperation.Intersection(OnlyCondition condition, other))
        | Some(SetOperation.Intersection(other, OnlyCondition condition)) -> meeting mesh items condition (select other)
        | Some(SetOperation.Intersection(a, b)) ->
            // "A and not B" takes B away from A, even where A lies inside the body.
            match operationOf a, operationOf b with
            | _, Some(SetOperation.Complement other) when b.Groups.IsEmpty -> Array.except (select other) (select a)
            | Some(SetOperation.Complement other), _ when a.Groups.IsEmpty -> Array.except (select other) (select b)
            | _ -> common (select a) (select b)
        | Some(SetOperation.Union(a, b)) -> Array.append (select a) (select b) |> Array.distinct |> Array.sort
        | Some(SetOperation.Complement other) -> Array.except (select other) (items.All())

    let private atLeastOne (mesh: Mesh) (items: Items) (selection: Selection) : int[] =
        let chosen = evaluate mesh items selection

        if not (mesh.Parts.Any(chosen.Length > 0)) then
            let among =
                if selection.Groups.IsEmpty then "" else " of " + Show.list (List.map Show.quoted selection.Groups)

            let test =
                match operationOf selection, selection.Where with
                | Some _, _ -> " is selected by " + describe selection
                | None, Some condition -> " has a centre that meets " + Condition.describe condition
                | None, None -> " is in the mesh"

            Fail.problem
                $"No {items.Kind}{among}{test}. The mesh reaches from {mesh.Extent.Min.Show mesh.Dim} to {mesh.Extent.Max.Show mesh.Dim}."

        chosen

    let internal cells (mesh: Mesh) (selection: Selection) : int[] =
        let items =
            { Kind = "cell"
              All = fun () -> Array.init mesh.CellCount id
              OfGroups = List.collect (Groups.resolve mesh GroupKind.Cells) >> Groups.cells mesh
              Centre = fun cell -> mesh.Centroids[cell]
              IsMetAnyway = fun _ _ -> false }

        atLeastOne mesh items selection

    /// `further` gives more facets for the groups that are named.
    let private boundaryFacets (mesh: Mesh) (further: string list -> int[]) : Items =
        let judged = Lineage.judged mesh

        { Kind = "boundary facet"
          All = mesh.BoundaryFacets
          OfGroups =
            fun groups ->
                let names = List.collect (Groups.resolve mesh GroupKind.Facets) groups

                Array.concat (further names :: List.map (Groups.facets mesh) names)
                |> Array.distinct
                |> Array.filter (mesh.IsRim >> not)
                |> Array.sort
          Centre = judged >> fun (root, f) -> root.Facet(f).Middle.At
          IsMetAnyway = fun condition -> judged >> fun (root, f) -> holdsOnSurface root condition f }

    let internal facets (mesh: Mesh) (selection: Selection) : int[] =
        atLeastOne mesh (boundaryFacets mesh (fun _ -> [||])) selection

    /// The facets on which a prescribed value acts. A node set that fills cells holds their inner facets too.
    let internal heldFacets (mesh: Mesh) (selection: Selection) : int[] =
        atLeastOne mesh (boundaryFacets mesh (Groups.regionFacets mesh)) selection

    /// The facets inside the body that a selection picks. Those of its groups that lie on the boundary do not count.
    let internal innerFacets (mesh: Mesh) (selection: Selection) : int[] =
        let boundary, isInner = boundaryFacets mesh (fun _ -> [||]), mesh.IsBoundary >> not

        let items =
            { boundary with
                Kind = "inner facet"
                All = fun () -> Indices.where mesh.FacetCount isInner
                OfGroups = boundary.OfGroups >> Array.filter isInner }

        if
            not selection.Groups.IsEmpty
            && mesh.Parts.All(Array.forall mesh.IsBoundary (boundary.OfGroups selection.Groups))
        then
            Fail.problem
                $"No inner facet is in {Show.list (List.map Show.quoted selection.Groups)}, which lies on the boundary. Select facets inside the body."

        atLeastOne mesh items selection
