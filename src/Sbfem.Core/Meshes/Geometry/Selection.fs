namespace Sbfem.Core

open System
open Sbfem.Core.Meshes

/// Picks cells or facets of a mesh.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Selection =
    /// Every cell, or the whole boundary.
    | All
    /// The members of any of these groups.
    | Groups of string list
    /// The cells or boundary facets whose centres meet the condition.
    | Where of Condition
    /// What both select.
    | Intersection of Selection * Selection
    /// What either selects.
    | Union of Selection * Selection
    /// The other cells, or the rest of the boundary.
    | Complement of Selection

/// Makes and combines selections.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Selection =
    /// Every cell, or the whole boundary.
    let all: Selection = Selection.All

    /// The group of cells or facets that has this name.
    let group (name: string) : Selection = Selection.Groups [ name ]
    /// The cells or facets that a test holds for.
    let where (test: Point -> bool) : Selection = Selection.Where(Condition.Function test)

    /// What both select. A condition narrows a group of inner facets too.
    let both (a: Selection) (b: Selection) : Selection =
        match a, b with
        | Selection.Where first, Selection.Where second -> Selection.Where(Condition.And(first, second))
        | Selection.All, Selection.Where _ -> b
        | _ -> Selection.Intersection(a, b)

    /// What either selects.
    let either (a: Selection) (b: Selection) : Selection =
        match a, b with
        | Selection.Where first, Selection.Where second -> Selection.Where(Condition.Or(first, second))
        | _ -> Selection.Union(a, b)

    /// The other cells, or the rest of the boundary.
    let negate (selection: Selection) : Selection =
        match selection with
        | Selection.Where condition -> Selection.Where(Condition.Not condition)
        | _ -> Selection.Complement selection

    /// The selection in words, as in `"top" and "x < 1"`.
    let rec describe (selection: Selection) : string =
        match selection with
        | Selection.All -> "all"
        | Selection.Groups [ name ] -> Show.quoted name
        | Selection.Groups names -> "(" + String.Join(" or ", List.map Show.quoted names) + ")"
        | Selection.Where condition -> Condition.describe condition
        | Selection.Intersection(a, b) -> $"({describe a} and {describe b})"
        | Selection.Union(a, b) -> $"({describe a} or {describe b})"
        | Selection.Complement a -> $"not {describe a}"

    /// For a selection that narrows some groups, or everything, by one condition: what it narrows, and that condition.
    let internal (|Narrowed|_|) (selection: Selection) : (Selection * Condition) option =
        match selection with
        | Selection.Where condition -> Some(Selection.All, condition)
        | Selection.Intersection(Selection.Groups _ as groups, Selection.Where condition) -> Some(groups, condition)
        | _ -> None

    /// The names of the mesh's groups of cells.
    let cellGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Cells

    /// The names of the mesh's groups of facets, the sides of its bounding box among them.
    let facetGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Facets

    /// The names of a 3D mesh's groups of edges. In 2D an edge is a facet.
    let edgeGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Edges

    /// The names of the mesh's groups of points, its node sets among them.
    let pointGroups (mesh: Mesh) : string list = Groups.listed mesh GroupKind.Points

    /// The groups and conditions that a selection is made of.
    let rec private leaves (selection: Selection) : Selection list =
        match selection with
        | Selection.Intersection(a, b)
        | Selection.Union(a, b) -> leaves a @ leaves b
        | Selection.Complement a -> leaves a
        | _ -> [ selection ]

    let private namesIn (selection: Selection) : string list =
        [ for leaf in leaves selection do
              match leaf with
              | Selection.Groups names -> yield! names
              | _ -> () ]

    /// The conditions on position that a selection is made of.
    let internal conditions (selection: Selection) : Condition list =
        [ for leaf in leaves selection do
              match leaf with
              | Selection.Where condition -> condition
              | _ -> () ]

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

        match selection with
        | Selection.All -> items.All()
        | Selection.Groups names -> items.OfGroups names
        | Selection.Where condition -> meeting mesh items condition (items.All())
        | Selection.Intersection(Selection.Where condition, other)
        | Selection.Intersection(other, Selection.Where condition) -> meeting mesh items condition (select other)
        // "A and not B" takes B away from A, even where A lies inside the body.
        | Selection.Intersection(a, Selection.Complement b)
        | Selection.Intersection(Selection.Complement b, a) -> Array.except (select b) (select a)
        | Selection.Intersection(a, b) -> common (select a) (select b)
        | Selection.Union(a, b) -> Array.append (select a) (select b) |> Array.distinct |> Array.sort
        | Selection.Complement other -> Array.except (select other) (items.All())

    let private atLeastOne (mesh: Mesh) (items: Items) (selection: Selection) : int[] =
        let chosen = evaluate mesh items selection

        if not (mesh.Whole.Any(chosen.Length > 0)) then
            let among (part: Selection) =
                match part with
                | Selection.Groups names -> " of " + Show.list (List.map Show.quoted names)
                | _ -> ""

            let wanted =
                match selection with
                | Narrowed(part, condition) -> $"{among part} has a centre that meets {Condition.describe condition}"
                | Selection.All
                | Selection.Groups _ -> $"{among selection} is in the mesh"
                | _ -> " is selected by " + describe selection

            Code.EmptySelection.Fail
                $"No {items.Kind}{wanted}. The mesh reaches from {mesh.Extent.Min.Show mesh.Dim} to {mesh.Extent.Max.Show mesh.Dim}."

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
                |> Array.filter (mesh.IsAtOuterGhosts >> not)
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

        match selection with
        | Selection.Groups names
        | Narrowed(Selection.Groups names, _) when
            mesh.Whole.All(Array.forall mesh.IsBoundary (boundary.OfGroups names))
            ->
            Code.EmptySelection.Fail
                $"No inner facet is in {Show.list (List.map Show.quoted names)}, which lies on the boundary. Select facets inside the body."
        | _ -> atLeastOne mesh items selection
