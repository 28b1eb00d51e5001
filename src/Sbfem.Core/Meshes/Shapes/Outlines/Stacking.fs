namespace Sbfem.Core.Meshes

open System.Collections.Generic

/// What lies over a region of the plane, from the lowest z to the highest. A plane problem has one layer.
type internal Column =
    {
        /// For each layer, the contour whose material fills it, or -1.
        Owners: int[]
        /// For each level between and beyond the layers, the groups of the facets on it.
        Lids: string list[]
    }

/// What stands on an edge, in one layer.
type internal Wall = { Groups: string list; IsCrack: bool }

/// Decides what is left where figures lie over each other. Their contours, and those contours' arcs, are numbered in order.
[<Sealed>]
type internal Stacking(figures: Figure[]) =
    let levels =
        figures |> Array.collect (fun figure -> [| figure.Bottom; figure.Top |]) |> Array.distinct |> Array.sort

    let contours = figures |> Array.collect _.Contours
    let figureOf = figures |> Array.mapi (fun f figure -> Array.create figure.Contours.Length f) |> Array.concat
    let contourOf = contours |> Array.mapi (fun c contour -> Array.create contour.Arcs.Length c) |> Array.concat
    let arcGroups = contours |> Array.collect _.ArcGroups
    let columns, numbers = ResizeArray<Column>(), Dictionary<Column, int>(HashIdentity.Structural)
    let hasEffect = Array.zeroCreate<bool> figures.Length
    let reaches (f: int) (layer: int) : bool = figures[f].Bottom <= levels[layer] && levels[layer + 1] <= figures[f].Top

    let number (column: Column) : int =
        if numbers.TryAdd(column, columns.Count) then columns.Add column
        numbers[column]

    /// `covering` holds the innermost contour of each figure that covers the place, the last figure first.
    let columnUnder (covering: int list) : Column =
        let ownerIn (layer: int) =
            let isSolid (c: int) = figures[figureOf[c]].Role.IsSolid
            let present = covering |> List.filter (fun c -> reaches figureOf[c] layer)

            match present with
            | top :: below when isSolid top || List.exists isSolid below ->
                hasEffect[figureOf[top]] <- true
                if isSolid top then top else -1
            | _ -> -1

        let owners = Array.init (levels.Length - 1) ownerIn
        let owner (layer: int) = if layer < 0 || layer >= owners.Length then -1 else owners[layer]

        let lid (level: int) =
            [ for c in covering do
                  let figure = figures[figureOf[c]]

                  if
                      owner (level - 1) <> owner level && (figure.Bottom = levels[level] || figure.Top = levels[level])
                  then
                      yield! figure.Names ]

        { Owners = owners; Lids = Array.init levels.Length (lid >> List.distinct) }

    do number (columnUnder []) |> ignore

    member _.Figures: Figure[] = figures
    member _.Levels: float[] = levels
    member _.Contours: Contour[] = contours
    member _.FigureOf(contour: int) : int = figureOf[contour]
    member _.ContourOf(arc: int) : int = contourOf[arc]
    member _.RoleOf(arc: int) : Role = figures[figureOf[contourOf[arc]]].Role

    member _.RegionCount: int = columns.Count

    /// Column 0 is empty.
    member _.Column(region: int) : Column = columns[region]

    /// Whether a figure has shown in any column or wall so far.
    member _.HasEffect(figure: int) : bool = hasEffect[figure]

    /// The number of the column at a place about which the contours wind so often.
    member _.Region(windings: Map<int, int>) : int =
        [ for KeyValue(contour, turns) in windings do
              if turns % 2 <> 0 then contour ]
        |> List.groupBy (Array.get figureOf)
        |> List.choose (fun (_, own) -> if own.Length % 2 = 1 then Some(List.last own) else None)
        |> List.rev
        |> columnUnder
        |> number

    /// For each layer, what stands on an edge between two regions along which some arcs run; None if nothing does.
    member this.Walls(left: int, right: int, arcs: int list) : Wall option[] =
        Array.init (levels.Length - 1) (fun layer ->
            let a, b = columns[left].Owners[layer], columns[right].Owners[layer]
            let present = arcs |> List.filter (fun arc -> reaches figureOf[contourOf[arc]] layer)

            // A crack needs material on both sides, and a later figure covers it as it covers all else.
            let shows (arc: int) =
                (if min a b < 0 then max a b >= 0 && (this.RoleOf arc).IsLine else min a b < contourOf[arc])

            let closed, paths = present |> List.partition (fun arc -> (this.RoleOf arc).IsClosed)
            let shown = List.filter shows paths
            shown |> List.iter (fun arc -> hasEffect[figureOf[contourOf[arc]]] <- true)

            if a = b && shown.IsEmpty then
                None
            else
                Some
                    { Groups =
                        (if a = b then shown else closed @ shown)
                        |> List.collect (Array.get arcGroups)
                        |> List.distinct
                      IsCrack = shown |> List.exists (fun arc -> (this.RoleOf arc).IsCrack) })
