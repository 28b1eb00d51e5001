namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Universal files (.unv) of I-DEAS, NX, Salome and Gmsh: nodes, elements and groups.
[<Sealed>]
type internal UniversalReader(bytes: byte[], draft: Draft) =
    let scanner, labels = Scanner(bytes, false), NodeLabels draft

    /// Each element's dimension, and its index among those.
    let elements = Dictionary<int64, struct (int * int)>()

    let breadths = HashSet<Breadth>()

    /// The shape for a descriptor, and where its corners and then its middle nodes stand. Those are listed round each face.
    let layoutOf (descriptor: int64) (count: int) : (Layout * int[]) option =
        let linear (kind: CellKind) = Some(CellKinds.linear kind, Array.init count id)

        let quadratic (kind: CellKind) (places: int list) = Some(CellKinds.curved kind 2, Array.ofList places)

        match count with
        | 2 when descriptor <= 32L -> linear CellKinds.line
        | 3 when descriptor <= 32L -> quadratic CellKinds.line [ 0; 2; 1 ]
        | 3 when descriptor < 100L -> linear CellKinds.triangle
        | 4 when descriptor > 40L && descriptor < 100L -> linear CellKinds.quadrilateral
        | 6 when descriptor < 100L -> quadratic CellKinds.triangle [ 0; 2; 4; 1; 3; 5 ]
        | 8 when descriptor < 100L -> quadratic CellKinds.quadrilateral [ 0; 2; 4; 6; 1; 3; 5; 7 ]
        | 5 when descriptor = 119L || descriptor = 312L -> linear CellKinds.pyramid
        | 13 when descriptor = 114L || descriptor = 313L ->
            quadratic CellKinds.pyramid [ 0; 2; 4; 6; 12; 1; 3; 5; 7; 8; 9; 10; 11 ]
        | _ when descriptor < 100L || descriptor > 118L -> None
        | 4 -> linear CellKinds.tetrahedron
        | 6 -> linear CellKinds.wedge
        | 8 -> linear CellKinds.hexahedron
        | 10 -> quadratic CellKinds.tetrahedron [ 0; 2; 4; 9; 1; 3; 5; 6; 7; 8 ]
        | 15 -> quadratic CellKinds.wedge [ 0; 2; 4; 9; 11; 13; 1; 3; 5; 10; 12; 14; 6; 7; 8 ]
        | 20 -> quadratic CellKinds.hexahedron [ 0; 2; 4; 6; 12; 14; 16; 18; 1; 3; 5; 7; 13; 15; 17; 19; 8; 9; 10; 11 ]
        | _ -> None

    let integers (count: int) : int64[] = Array.init count (fun _ -> scanner.Integer())

    // Finding the line takes long, so that waits for an error.
    let here (act: unit -> 'T) : 'T =
        Outcome.attempt act
        |> Result.defaultWith (fun error -> Fail.within scanner.Place (fun () -> Fail.raiseError error))

    let readNode () : unit =
        let label = (integers 4)[0]
        let at = scanner.Point()
        here (fun () -> labels.Add(label, at))

    /// `fields` come before the count of nodes, and `beamFields` after it for a beam.
    let readElement (fields: int, beamFields: int) : unit =
        let head = integers fields
        let count, descriptor = scanner.Count 2, head[1]
        if descriptor <= 32L then integers beamFields |> ignore
        let nodes = integers count

        match layoutOf descriptor count with
        | Some(layout, places) ->
            let points = here (fun () -> places |> Array.map (fun i -> labels.Find nodes[i]))
            elements[head[0]] <- struct (layout.Kind.Dimension, draft.Add(layout, ReadOnlySpan points, head[0]))

            if layout.Kind.Dimension = 2 then
                breadths.Add(if descriptor / 10L = 8L then Breadth.Revolved else Breadth.Unstated) |> ignore
        | None ->
            draft.Note(
                Code.BodyIncomplete.Warn
                    $"Sbfem leaves out the elements of type {descriptor}, which are no solid or plane cells that it knows."
            )

    /// Each member has so many fields, of which the first says what it is: 7 a node, and 8 an element.
    let readGroup (fields: int) : unit =
        let number = (integers 7)[0]
        let count = scanner.Count(2 * fields)
        scanner.Line() |> ignore

        let name =
            match scanner.Line() with
            | "" -> string number
            | given -> given

        let nodes, dimensions = ResizeArray<int>(), HashSet<int>()

        for _ in 1..count do
            match integers fields with
            | entry when entry[0] = 7L -> nodes.Add(here (fun () -> labels.Find entry[1]))
            | entry when entry[0] = 8L && elements.ContainsKey entry[1] ->
                let struct (dimension, index) = elements[entry[1]]
                dimensions.Add dimension |> ignore
                draft.Groups.Add(name, dimension, index)
            | _ -> ()

        for dimension in dimensions do
            draft.Groups.Alias(string number, dimension, draft.Groups.Members(name, dimension))

        if nodes.Count > 0 then
            draft.Groups.NodeSets.Add { Name = name; Nodes = nodes.ToArray(); IsListed = true }

    let each (read: unit -> unit) : unit =
        while scanner.Peek() <> "-1" do
            read ()

        scanner.Word() |> ignore

    let skipDataset () : unit =
        while not scanner.AtEnd && scanner.Line() <> "-1" do
            ()

    member _.Read() : unit =
        draft.HasNodeSets <- true

        if scanner.Peek() <> "-1" then
            scanner.Fail "A universal file starts with -1. Export the mesh again as UNV."

        while not scanner.AtEnd do
            // Some programs write the delimiter once more.
            match scanner.Word() with
            | "-1" -> ()
            | "2411"
            | "781"
            | "15" -> each readNode
            | "2412" -> each (fun () -> readElement (5, 3))
            | "780" -> each (fun () -> readElement (7, 5))
            | "2435"
            | "2452"
            | "2467"
            | "2477" -> each (fun () -> readGroup 4)
            | "2417"
            | "2429"
            | "2430"
            | "2432" -> each (fun () -> readGroup 2)
            | "71" ->
                Code.UnsupportedFile.At(scanner.Place).Fail
                    "Its elements are in dataset 71, which Sbfem does not read. Export them as dataset 2412."
            | "754" ->
                draft.Note(
                    Code.BodyIncomplete.Warn "Sbfem leaves out the file's constraints between nodes (dataset 754)."
                )

                skipDataset ()
            | _ -> skipDataset ()

        draft.Breadth <- Breadth.Common breadths
