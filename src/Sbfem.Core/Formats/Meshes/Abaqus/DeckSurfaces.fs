namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Reads *SURFACE, once all elements of the model are known.
[<Sealed>]
type internal DeckSurfaces(model: DeckModel) =
    let draft = model.Draft

    let facesOf (element: int) : int[][] =
        match model.Elements[element].Type.Layout with
        | Some layout -> layout.Kind.Faces
        | None -> [||]

    let cornersOf (side: ElementSide) : int[] =
        let nodes = model.Elements[side.Element].Nodes
        if side.Face < 0 then nodes else (facesOf side.Element)[side.Face] |> Array.map (Array.get nodes)

    /// The same from both sides of a face. A corner that a collapsed element repeats counts once.
    let keyOf (side: ElementSide) : int64 =
        let nodes, face = model.Elements[side.Element].Nodes, (facesOf side.Element)[side.Face]
        let mutable sum = 0L

        for i in 0 .. face.Length - 1 do
            if nodes[face[i]] <> nodes[face[(i + 1) % face.Length]] then
                sum <- sum + Hash.mix (int64 nodes[face[i]])

        sum

    let sidesOf (element: int) : ElementSide[] =
        Array.init (facesOf element).Length (fun f -> { Element = element; Face = f })

    /// The keys of the faces that two elements share. An element that lies on top of another does not count.
    let shared =
        lazy
            (let count = model.Elements.Count
             let bodies, owners, twice = LongMap count, LongMap(3 * count), LongMap(3 * count)

             for element in 0 .. count - 1 do
                 if bodies.GetOrAdd(Soup.keyOf model.Elements[element].Nodes, element) = element then
                     for face in 0 .. (facesOf element).Length - 1 do
                         let key = keyOf { Element = element; Face = face }
                         if owners.GetOrAdd(key, element) <> element then twice.GetOrAdd(key, 0) |> ignore

             twice)

    let isFree (side: ElementSide) : bool = shared.Value.Find(keyOf side) < 0

    /// The sides of an element that a label means, or with no label its free ones.
    let labelled (line: DeckLine) (label: string) (element: int) : ElementSide[] =
        let found, sides = model.Elements[element], sidesOf element
        let itself = [| { Element = element; Face = -1 } |]
        let number = if label.Length = 2 && Char.IsAsciiDigit label[1] then int label[1] - int '0' else 0

        // CalculiX calls the two faces of a shell S1 and S2, and counts on along its edges.
        let face = if found.Type.IsShell && label.StartsWith 'S' then number - 2 else number

        match label with
        | _ when found.Dimension < 0 -> [||]
        | "" when found.Dimension < draft.Dimension -> itself
        | ""
        | "EDGE" -> Array.filter isFree sides
        | "INTERIOR" -> Array.filter (isFree >> not) sides
        | "SPOS"
        | "SNEG"
        | "SP"
        | "SN" when found.Dimension < 3 -> itself
        | _ when found.Dimension = 1 || found.Type.IsShell && number > 0 && face < 1 -> itself
        | _ when face >= 1 && face <= sides.Length -> [| sides[face - 1] |]
        | _ ->
            Code.UndefinedReference.At(line.Place).Fail
                $"Element {found.Label} has no face {Show.quoted label}. Its faces are S1 to S{sides.Length}."

    let ofElements (scope: Scope) (card: DeckCard) : ElementSide[] =
        let all () = Array.init model.Elements.Count id

        // With no set named, the surface is that of the whole model.
        [| if card.Lines.Count = 0 then yield! Array.collect (labelled card.At "") (all ())
           for line in card.Lines do
               let fields = Array.append line.Fields [| "" |]
               let elements = if fields[0] = "" then all () else model.Named(scope, _.Elements, line, fields[0])
               yield! Array.collect (labelled line (fields[1].ToUpperInvariant())) elements |]

    let find (scope: Scope) (line: DeckLine) (field: string) : DeckSurface =
        let owner, name = model.Qualified(scope, field, fun other name -> other.Surfaces.ContainsKey name)

        match owner.Surfaces.TryGetValue name with
        | true, surface -> surface
        | _ ->
            Code.UndefinedReference.At(line.Place).Fail
                $"There is no surface {Show.quoted field}. Define it first, or mend this line."

    let combined (scope: Scope) (card: DeckCard) : DeckSurface =
        let parts =
            [ for line in card.Lines do
                  for field in line.Fields |> Array.filter ((<>) "") do
                      find scope line field ]

        let narrowed (a: DeckSurface) (b: DeckSurface) (keep: bool) =
            let sides, nodes = HashSet b.Sides, HashSet b.Nodes

            { Sides = a.Sides |> Array.filter (fun side -> sides.Contains side = keep)
              Nodes = a.Nodes |> Array.filter (fun node -> nodes.Contains node = keep) }

        match card.Choice("COMBINE", [ "UNION"; "INTERSECTION"; "DIFFERENCE" ]), parts with
        | "UNION", _ ->
            { Sides = parts |> Seq.collect _.Sides |> Seq.toArray
              Nodes = parts |> Seq.collect _.Nodes |> Seq.toArray }
        | "INTERSECTION", [ a; b ] -> narrowed a b true
        | "DIFFERENCE", [ a; b ] -> narrowed a b false
        | _ -> card.At.Fail "COMBINE takes UNION of any surfaces, or INTERSECTION or DIFFERENCE of two. Mend this card."

    /// The faces of a surface that have a node in a box. Two more points may turn the box about its first corner.
    let cropped (scope: Scope) (card: DeckCard) : DeckSurface =
        if card.Lines.Count < 2 then
            card.At.Fail "CROP needs a line with a surface, and one with two corners of a box."

        let whole = find scope card.Lines[0] card.Lines[0].Fields[0]
        let point (row: int) (first: int) = card.Lines[row].Point(card.Lines[row].Fields, first)
        let origin, span = point 1 0, point 1 3 - point 1 0
        let x = if card.Lines.Count > 2 then (point 2 0 - origin).Unit else Point.Axis 0
        let z = if card.Lines.Count > 2 then x.Cross(point 2 3 - origin).Unit else Point.Axis 2
        let slack = 1e-7 * span.Length

        let isInside (node: int) =
            [ x; z.Cross x; z ]
            |> List.forall (fun axis ->
                let along, reach = axis.Dot(draft.Point node - origin), axis.Dot span
                along >= min 0.0 reach - slack && along <= max 0.0 reach + slack)

        { Sides = whole.Sides |> Array.filter (cornersOf >> Array.exists isInside)
          Nodes = Array.filter isInside whole.Nodes }

    member _.Corners(side: ElementSide) : int[] = cornersOf side
    member _.IsFree(side: ElementSide) : bool = isFree side
    member _.Find(scope: Scope, line: DeckLine, field: string) : DeckSurface = find scope line field

    /// The sides of an element that a label such as S2 means.
    member _.Labelled(line: DeckLine, label: string, element: int) : ElementSide[] = labelled line label element

    member _.Read(scope: Scope, card: DeckCard) : unit =
        let name, empty = card.Parameter "NAME", { Sides = [||]; Nodes = [||] }
        if name = "" then card.At.Fail "*SURFACE has no NAME. Add one."

        let surface =
            match card.Choice("TYPE", [ "ELEMENT"; "NODE" ]) with
            | _ when card.Has "COMBINE" -> combined scope card
            | _ when card.Has "CROP" -> cropped scope card
            | "ELEMENT" -> { empty with Sides = ofElements scope card }
            | "NODE" ->
                { empty with
                    Nodes =
                        card.Lines.ToArray()
                        |> Array.collect (fun line -> model.Named(scope, _.Nodes, line, line.Fields[0])) }
            | other ->
                model.Note(
                    other,
                    card.At,
                    Code.NotRead.Warn
                        $"surfaces of type {Show.quoted other}, such as {Show.quoted name}, do not list faces or nodes, so they give no group."
                )

                empty

        let before = scope.Surfaces.GetValueOrDefault(name, empty)

        scope.Surfaces[name] <-
            { Sides = Array.distinct (Array.append before.Sides surface.Sides)
              Nodes = Array.distinct (Array.append before.Nodes surface.Nodes) }
