namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// The mesh of a Nastran deck. Each property's number is a group.
module internal Nastran =
    let private withEdges (kind: CellKind) (edges: string) : Layout =
        { CellKinds.curved kind 2 with Edges = CellKinds.table edges }

    /// The layout of an element that has all its nodes.
    let private layoutOf (name: string) : Layout option =
        match name with
        | "CTETRA" -> Some(CellKinds.curved CellKinds.tetrahedron 2)
        | "CPYRAM"
        | "CPYRA" -> Some(CellKinds.curved CellKinds.pyramid 2)
        | "CPENTA" -> Some(withEdges CellKinds.wedge "01 12 20 03 14 25 34 45 53")
        | "CHEXA" -> Some(withEdges CellKinds.hexahedron "01 12 23 30 04 15 26 37 45 56 67 74")
        | "CTRIA3"
        | "CTRIAR"
        | "CTRAX3"
        | "CPLSTN3"
        | "CPLSTS3" -> Some(CellKinds.linear CellKinds.triangle)
        | "CTRIA6"
        | "CTRIAX"
        | "CTRIAX6"
        | "CTRAX6"
        | "CPLSTN6"
        | "CPLSTS6" -> Some(CellKinds.curved CellKinds.triangle 2)
        | "CQUAD4"
        | "CQUADR"
        | "CQUADX4"
        | "CPLSTN4"
        | "CPLSTS4" -> Some(CellKinds.linear CellKinds.quadrilateral)
        | "CQUAD"
        | "CQUAD8"
        | "CQUADX"
        | "CQUADX8"
        | "CPLSTN8"
        | "CPLSTS8" -> Some(CellKinds.curved CellKinds.quadrilateral 2)
        | "CBAR"
        | "CBEAM"
        | "CROD"
        | "CTUBE" -> Some(CellKinds.linear CellKinds.line)
        | _ -> None

    /// Elements and constraints that add stiffness or mass. The cards of loads, such as CHBDYE and CONV, are not among them.
    let private changesBody: Regex =
        Regex(
            "^(C(ELAS|MASS|DAMP|BUSH|GAP|VISC|WELD|FAST|SEAM|SHEAR|BEND|BEAM|ONM|ONROD|RAC|IF|TRI|QUAD|QDMEM|TRM|TRAP|HEX|IHEX|PEN|TET|PYR|WEDGE|AXI|CONEAX|GASK|JOINT)|RBE|RBAR|RROD|RSPLINE|RSSCON|RTRPLT|RJOINT|MPC|GENEL|DMIG|BGSET|BCTSET|BCTABL|BCONECT|GRIDB|EGRID|GRIDG|GRIDMOD|SEBULK)"
        )

    /// The points of an element. A node in the middle of an edge may be left out, and that edge is then straight.
    let private nodesOf (draft: Draft) (labels: NodeLabels) (layout: Layout) (card: BulkCard) : Layout * int[] =
        let corners = layout.Kind.Corners
        let fieldOf (i: int) = 2 + (if card.Name = "CTRIAX6" then 2 * (i % 3) + i / 3 else i)
        let given = Array.init (corners + layout.Edges.Length) (fieldOf >> card.Integer)
        let ends = Array.map labels.Find given[.. corners - 1]

        let middle (edge: int[]) (label: int64) =
            if label = 0L then
                draft.AddPoint(0.5 * (draft.Point ends[edge[0]] + draft.Point ends[edge[1]]))
            else
                labels.Find label

        if given[corners..] |> Array.forall ((=) 0L) then
            CellKinds.linear layout.Kind, ends
        else
            layout, Array.append ends (Array.map2 middle layout.Edges given[corners..])

    /// What the plane elements and their properties say of the third dimension.
    let private breadthOf (properties: Map<int64, BulkCard>) (card: BulkCard) : Breadth =
        let property, own =
            properties.TryFind(card.Integer 1),
            Map [ "CTRIA3", 10; "CTRIAR", 10; "CQUAD4", 10; "CQUADR", 10; "CTRIA6", 10; "CQUAD8", 10 ]

        let atCorners =
            own.TryFind card.Name
            |> Option.fold (fun _ first -> List.init (if card.Name[1] = 'T' then 3 else 4) ((+) first)) []

        match property with
        | _ when card.Name.Contains 'X' -> Breadth.Revolved
        | _ when atCorners |> List.exists (fun field -> card.Text field <> "") ->
            let isRelative =
                card.Integer(
                    if card.Name = "CTRIA6" then 13
                    elif card.Name = "CQUAD8" then 16
                    else 9
                )
                    =
                    1L

            if isRelative || (List.distinct (List.map card.Real atCorners)).Length > 1 then
                Breadth.Varying
            else
                Breadth.Of(card.Real atCorners.Head)
        | Some own when own.Name = "PCOMP" || own.Name = "PCOMPG" -> Breadth.Varying
        | Some own when own.Name <> "PLPLANE" && own.Text 2 <> "" -> Breadth.Of(own.Real 2)
        | _ -> Breadth.Unstated

    /// `included` gets the paths of the further files that are read.
    let read (path: string) (bytes: byte[]) (included: ResizeArray<string>) (draft: Draft) : unit =
        let cards = BulkCards.read path bytes included
        let grids, labels = GridPoints cards, NodeLabels draft
        draft.Advice <- "Sbfem solves no beams or shells: mesh the body with solid elements, or in one plane."

        for card in cards |> Array.filter (fun card -> card.Name = "GRID") do
            let at = grids.PlaceOf card
            draft.AsWritten.Add(card.Point 2)
            Fail.within card.Place (fun () -> labels.Add(card.Integer 0, at))

        if draft.PointCount = 0 then
            Code.DamagedFile.Fail "It has no GRID cards. Is it a Nastran deck, and is it whole?"

        let properties =
            Map
                [ for card in cards do
                      if Regex.IsMatch(card.Name, "^P(SHELL|COMPG?|L?PLANE|BARL?|BEAML?|ROD|TUBE)$") then
                          card.Integer 0, card ]

        let elements = cards |> Array.choose (fun card -> layoutOf card.Name |> Option.map (fun layout -> card, layout))

        for card, layout in elements do
            let own, nodes = Fail.within card.Place (fun () -> nodesOf draft labels layout card)
            let index = draft.Add(own, ReadOnlySpan nodes, card.Integer 0)
            draft.Groups.Add(string (card.Integer(if card.Text 1 = "" then 0 else 1)), own.Kind.Dimension, index)

        let cells, others = elements |> Array.partition (fun (_, layout) -> layout.Kind.Dimension = draft.Dimension)

        if draft.Dimension = 2 then
            draft.Breadth <- Breadth.Common(cells |> Seq.map (fst >> breadthOf properties))

        // Without a property, a shell or a bar only names a facet or an edge.
        let leftOut =
            Array.append
                (others |> Array.map fst |> Array.filter (fun card -> properties.ContainsKey(card.Integer 1)))
                (cards |> Array.filter (fun card -> (layoutOf card.Name).IsNone && changesBody.IsMatch card.Name))

        if leftOut.Length > 0 then
            draft.Note(
                Code.BodyIncomplete.At($"In the mesh file, {leftOut[0].Place}").Warn
                    $"Sbfem solves only solid or plane cells, and leaves out the cards {Show.list (leftOut |> Array.map _.Name |> Array.distinct)}."
            )
