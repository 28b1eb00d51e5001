namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// The vertices and edges toward which a solid is graded.
[<NoEquality; NoComparison>]
type private Target = { Vertices: Set<int>; Edges: (int * int) list }

/// Refines chosen cells of a solid mesh. Facets that only join coarse cells to fine ones would get worse with every
/// round, so a refined mesh is refined further by doing all its rounds again, from its first mesh.
module internal SolidRefinement =
    /// A cell gets no thinner than this share of its length.
    [<Literal>]
    let private Thinnest = 2e-3

    let private length (sheets: Sheets) (a: int, b: int) : float = (sheets.Point b - sheets.Point a).Length

    let private extent (sheets: Sheets) (solid: Solid) (way: SolidCut) : float =
        Solids.edgesOf solid way |> Array.averageBy (length sheets)

    /// Makes the cuts that `choose` picks for a standard solid; any other is first broken into such solids.
    let rec private cutSolid (sheets: Sheets) (choose: Solid -> SolidCut[] -> SolidCut[]) (given: Solid) : Solid[] =
        let solid = Solids.recognise given
        let orStuck (whole: Solid) = Option.defaultValue [| { whole with IsStuck = true } |]

        if solid.IsStuck then
            [| solid |]
        elif solid.Corners.Length = 0 then
            Solids.breakUp sheets solid |> orStuck solid |> Array.collect (cutSolid sheets choose)
        else
            choose solid (Solids.cuts sheets solid)
            |> Array.fold
                (fun pieces way -> pieces |> Array.collect (fun piece -> Solids.cut sheets way piece |> orStuck piece))
                [| solid |]

    /// With the longest direction added, where the pieces would else be too thin.
    let private notTooThin (sheets: Sheets) (solid: Solid) (all: SolidCut[]) (chosen: SolidCut[]) : SolidCut[] =
        let longest = Array.maxBy (extent sheets solid) all
        let isTooThin (way: SolidCut) = extent sheets solid way < 2.0 * Thinnest * extent sheets solid longest

        if
            Array.exists isTooThin chosen && not (chosen |> Array.exists (fun way -> obj.ReferenceEquals(way, longest)))
        then
            Array.append chosen [| longest |]
        else
            chosen

    /// The cuts across the directions that have a tenth of the greatest weight.
    let private acrossRough
        (sheets: Sheets)
        (roughness: (Point * float)[])
        (solid: Solid)
        (all: SolidCut[])
        : SolidCut[] =
        let alignment (direction: Point) (way: SolidCut) =
            Solids.edgesOf solid way
            |> Array.map (fun (a, b) -> abs (direction.Dot (sheets.Point b - sheets.Point a).Unit))
            |> Array.max

        let weights = Array.zeroCreate all.Length

        for direction, weight in (if all.Length > 1 then roughness else [||]) do
            let alignments = Array.map (alignment direction) all
            let best = System.Array.IndexOf(alignments, Array.max alignments)
            if alignments[best] > 0.97 then weights[best] <- max weights[best] weight

        Indices.where all.Length (fun i -> weights[i] >= 0.1 * Array.max weights)
        |> Array.map (Array.get all)
        |> notTooThin sheets solid all

    /// The cuts that grade a solid toward a target: across it if it runs along one direction, and else all that keep
    /// the solid compact.
    let private acrossTarget (sheets: Sheets) (target: Target) (solid: Solid) (all: SolidCut[]) : SolidCut[] =
        let isOnTarget (a: int, b: int) = List.contains (a, b) target.Edges || List.contains (b, a) target.Edges

        match all |> Array.partition (Solids.edgesOf solid >> Array.exists isOnTarget) with
        | [| along |], others when along.IsDirected -> notTooThin sheets solid all others
        | [||], _ ->
            let longest = all |> Array.map (extent sheets solid) |> Array.max
            all |> Array.filter (fun way -> extent sheets solid way > 0.3 * longest)
        | _ -> all

    /// The target with the halves and the middles of its edges.
    let private followed (sheets: Sheets) (target: Target) : Target =
        let rec withHalves (a: int, b: int) =
            match sheets.Middle(a, b) with
            | -1 -> [ a, b ]
            | m -> (a, b) :: withHalves (a, m) @ withHalves (m, b)

        let edges = target.Edges |> List.collect withHalves |> List.distinct
        { Vertices = target.Vertices + Set(List.map fst edges); Edges = edges }

    let private targetOf (sheets: Sheets) (solid: Solid) (toward: (Point * Point)[]) : Target =
        let ends = HashSet(toward |> Array.collect (fun (p, q) -> [| p; q |]))

        let rec isListed (a: int, b: int) =
            let p, q, m = sheets.Point a, sheets.Point b, sheets.Middle(a, b)

            Array.contains (p, q) toward
            || Array.contains (q, p) toward
            || (m >= 0 && isListed (a, m) && isListed (m, b))

        { Vertices = Set(Array.concat solid.Loops |> Array.filter (sheets.Point >> ends.Contains))
          Edges =
            solid.Loops
            |> Array.collect Soup.edges
            |> Array.filter (fun (a, b) -> a < b && isListed (a, b))
            |> List.ofArray }

    let private refineMarked (sheets: Sheets) (least: float) (mark: CellMark) (whole: Solid) : Solid[] =
        let roughness =
            match mark.Cut with
            | Cut.Cell weights -> weights
            | Cut.Facets _ -> [||]

        let rec descend (level: int) (target: Target) (solid: Solid) =
            let isSmall =
                solid.Loops |> Array.collect Soup.edges |> Array.exists (fun edge -> length sheets edge < least)

            let isGraded = level > 0 && mark.Toward.Length > 0

            if
                level = mark.Levels
                || isSmall
                || (isGraded && not (Array.concat solid.Loops |> Array.exists target.Vertices.Contains))
            then
                [| solid |]
            else
                let pieces =
                    cutSolid
                        sheets
                        (if isGraded then acrossTarget sheets target else acrossRough sheets roughness)
                        solid

                pieces |> Array.collect (descend (level + 1) (followed sheets target))

        // A solid that cannot be cut gets smaller facets.
        if whole.IsStuck && whole.Loops |> Array.sumBy (fun loop -> (sheets.Of loop).Leaves.Length) < 40 then
            for leaf in whole.Loops |> Array.collect (fun loop -> (sheets.Of loop).Leaves) do
                sheets.Divide(leaf, (fun _ -> true))

        descend 0 (targetOf sheets whole mark.Toward) whole

    /// Cuts each solid that has an edge in more than two parts, which bounds its facets. False if there was none.
    let private balance (sheets: Sheets) (solids: ResizeArray<Solid>) : bool =
        let isCrowded (a: int, b: int) =
            let m = sheets.Middle(a, b)
            m >= 0 && (sheets.Middle(a, m) >= 0 || sheets.Middle(m, b) >= 0)

        let across (solid: Solid) = Array.filter (Solids.edgesOf solid >> Array.exists isCrowded)
        let count = solids.Count

        for i in 0 .. count - 1 do
            if solids[i].Loops |> Array.exists (Soup.edges >> Array.exists isCrowded) then
                let pieces = cutSolid sheets across solids[i]
                solids[i] <- pieces[0]
                solids.AddRange pieces[1..]

        solids.Count > count

    /// Halves each thin quadrilateral with a vertex on a long edge, since triangles would make a poor fit for it.
    /// False if there was none.
    let private halveThinSheets (sheets: Sheets) (solids: ResizeArray<Solid>) : bool =
        let mutable found = false

        for solid in solids do
            for loop in solid.Loops |> Array.filter (fun loop -> loop.Length = 4) do
                for leaf in (sheets.Of loop).Leaves do
                    let edges = Soup.edges leaf.Loop

                    for e in 0..1 do
                        let halved = [ edges[e]; edges[e + 2] ] |> List.filter (fun edge -> sheets.Middle edge >= 0)

                        if halved.Length = 1 && length sheets edges[e] > 3.1 * length sheets edges[1 - e] then
                            sheets.Divide(leaf, (fun edge -> edge = edges[e]))
                            found <- true

        found

    let private applyRound
        (work: Work)
        (sheets: Sheets)
        (least: float)
        (solids: ResizeArray<Solid>)
        (marks: CellMark[])
        : unit =
        for i in 0 .. solids.Count - 1 do
            solids[i] <- { solids[i] with Parent = i }

        for mark in marks do
            work.Check()
            let pieces = refineMarked sheets least mark solids[mark.Cell]
            solids[mark.Cell] <- pieces[0]
            solids.AddRange pieces[1..]

        while balance sheets solids || halveThinSheets sheets solids do
            work.Check()

    /// For each facet of the first mesh, a facet of the refined mesh that is a part of it.
    let private partsOf (rounds: SolidRounds) : int[] =
        let parts = Array.create rounds.First.FacetCount -1
        rounds.FirstFacets |> Array.iteri (fun f origin -> if origin >= 0 then parts[origin] <- f)
        parts

    /// The rounds that made a mesh. A group that splits a facet of the first mesh, or lies inside one of its cells, would
    /// be lost by doing them again; refinement then starts anew from this mesh.
    let private roundsOf (mesh: Mesh) : SolidRounds =
        let keepsGroups (rounds: SolidRounds) =
            let parts = partsOf rounds
            let tagOf (origin: int) = if origin < 0 then -1 else mesh.Tags[parts[origin]]
            Array.forall2 (fun origin tag -> tagOf origin = tag) rounds.FirstFacets mesh.Tags

        mesh.Lineage
        |> Option.bind _.Rounds
        |> Option.filter keepsGroups
        |> Option.defaultWith (fun () -> { First = mesh; Marks = []; FirstFacets = [| 0 .. mesh.FacetCount - 1 |] })

    /// The origin of a facet is an old one that lies on the same facet of the first mesh.
    let refine (work: Work) (mesh: Mesh) (marks: CellMark[]) : Edited * SolidRounds option =
        let before = roundsOf mesh
        let first, allMarks, parts = before.First, before.Marks @ [ marks ], partsOf before
        let sheets, solids = Sheets first, ResizeArray(Array.init first.CellCount (Solids.ofCell first))
        allMarks |> List.iter (applyRound work sheets first.LeastCellSize solids)
        let fine, origins = SolidMesh.build work first sheets (solids.ToArray())
        let facetOrigin = origins |> Array.map (fun f -> if f < 0 then f else parts[f])
        let tags = facetOrigin |> Array.map (fun f -> if f < 0 then f else mesh.Tags[f])

        { Mesh = { fine with Tags = tags; Naming = mesh.Naming }
          CellOrigin = solids.ToArray() |> Array.map _.Parent
          FacetOrigin = facetOrigin
          Changed = [| 0 .. fine.CellCount - 1 |] },
        Some { First = first; Marks = allMarks; FirstFacets = origins }
