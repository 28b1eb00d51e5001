namespace Sbfem.Generators

open System
open FsCheck
open FsCheck.FSharp
open Sbfem.Core

/// The kinds of cell that are generated.
[<RequireQualifiedAccess>]
type CellShape =
    /// A star-shaped polygon.
    | Polygon
    /// The polygon drawn out along z: quadrilaterals round it, and triangles or quadrilaterals at its ends.
    | Prism
    /// The polygon with an apex above and one below: triangles only.
    | Bipyramid
    /// A prism with its top twisted, so that its quadrilaterals are warped.
    | Twisted
    /// The polygon with its edges bent, in and out by turns.
    | CurvedPolygon
    /// The bipyramid with its edges bent in the same way.
    | CurvedBipyramid

/// A recipe for a cell within distance 2 of the origin. Every recipe, and so every shrunk one, gives a valid cell.
type Cell =
    {
        /// What is made of the polygon.
        Shape: CellShape
        /// The distances of the polygon's corners from the origin, at equal angles. Unequal ones make it non-convex.
        Radii: float list
        /// How many times the cell is squeezed along y.
        Stretch: float
        /// The share of its first edge that is cut off as a tiny edge, or 0.
        TinyEdge: float
        /// For an open cell, the conditions on the two faces of the wedge that is cut out of it.
        Sides: (SideFace * SideFace) option
        /// The degree of the traces.
        Order: int
    }

    /// 2 or 3.
    member cell.Dimension: int = if cell.Shape.IsPolygon || cell.Shape.IsCurvedPolygon then 2 else 3

    /// The polygon's corners.
    member cell.Outline: Point list =
        let angle (i: int) = 2.0 * Math.PI * float i / float cell.Radii.Length
        let corners = cell.Radii |> List.mapi (fun i r -> Point(r * cos (angle i), r * sin (angle i) / cell.Stretch))

        if cell.TinyEdge = 0.0 then
            corners
        else
            corners.Head :: corners.Head + cell.TinyEdge * (corners[1] - corners.Head) :: corners.Tail

    /// The points, and the faces as positions in them; in 2D the one face is the polygon.
    member cell.Faces: Point list * int list list =
        let outline = cell.Outline
        let n, up = outline.Length, Point(0.0, 0.0, 0.7)
        let around = [ for i in 0 .. n - 1 -> i, (i + 1) % n ]

        let twist (p: Point) =
            if cell.Shape = CellShape.Twisted then
                p + 0.15 * Point(-p.Y * cell.Stretch, p.X / cell.Stretch)
            else
                p

        match cell.Shape with
        | CellShape.Polygon
        | CellShape.CurvedPolygon -> outline, [ [ 0 .. n - 1 ] ]
        | CellShape.Bipyramid
        | CellShape.CurvedBipyramid ->
            outline @ [ up; -1.0 * up ],
            [ for a, b in around do
                  yield! [ [ a; b; n ]; [ b; a; n + 1 ] ] ]
        | _ ->
            List.map (fun p -> p - up) outline @ List.map (fun p -> twist p + up) outline,
            [ [ 0 .. n - 1 ]; [ n .. 2 * n - 1 ] ] @ [ for a, b in around -> [ a; b; n + b; n + a ] ]

    /// The geometry itself.
    member cell.SElement: SElement =
        let points, faces = cell.Faces
        let outline, up = cell.Outline, Point(0.0, 0.0, 0.7)
        let n = outline.Length

        match cell.Sides with
        | None ->
            let straight = if cell.Dimension = 2 then SElement.polygon points else SElement.polyhedron points faces

            // A middle moves along its ray from the centre, so the centre still sees it.
            let middle (centre: Point) (a: Point) (b: Point) =
                let share = if (a + b).X * (a + b).Y > 0.0 then 1.08 else 0.95
                centre + (1.0 + (share - 1.0) * min 1.0 (a - b).Length) * (0.5 * (a + b) - centre)

            if cell.Shape.IsCurvedPolygon || cell.Shape.IsCurvedBipyramid then
                Outcome.get (straight |> Result.bind (fun element -> SElement.bent (middle element.Centre) element))
            else
                Outcome.get straight
        | Some(first, last) ->
            // The sectors about the origin, less the last.
            let fan =
                if cell.Dimension = 2 then
                    Mesh.ofPolygons (outline @ [ Point.Zero ]) [ for i in 0 .. n - 2 -> [ n; i; i + 1 ] ]
                else
                    Mesh.ofSolids
                        (outline @ [ Point.Zero; up; -1.0 * up ])
                        [ for i in 0 .. n - 2 do
                              for apex in [ n + 1; n + 2 ] -> [ n; i; i + 1; apex ] ]

            Outcome.get (
                Result.bind (SElement.openAt Point.Zero (fun p -> if abs p.Y < 1e-12 then first else last)) fan
            )

    /// The element for a law.
    member cell.ElementOf(law: Law) : LocalElement =
        Outcome.get (LocalElement.Create(cell.SElement, cell.Order, law.Material cell.Dimension))

    /// The element for Laplace's equation.
    member cell.Element: LocalElement = Outcome.get (LocalElement.Create(cell.SElement, cell.Order))

/// Arbitrary cells.
[<RequireQualifiedAccess>]
module Cells =
    let private shrink (cell: Cell) : Cell seq =
        seq {
            if cell.Order > 1 then { cell with Order = cell.Order - 1 }
            if cell.Shape <> CellShape.Polygon then { cell with Shape = CellShape.Polygon }
            if cell.Shape.IsCurvedBipyramid then { cell with Shape = CellShape.CurvedPolygon }
            if cell.Radii.Length > 3 then { cell with Radii = cell.Radii.Tail }

            for stretch in Numbers.toward 1.0 cell.Stretch do
                { cell with Stretch = stretch }

            for tiny in Numbers.toward 0.0 cell.TinyEdge do
                { cell with TinyEdge = tiny }

            for i, radius in List.indexed cell.Radii do
                if radius <> 1.0 then { cell with Radii = List.updateAt i 1.0 cell.Radii }
        }

    /// Cells of the given shapes, with tiny edges and side faces drawn from the given lists.
    let from
        (shapes: CellShape list)
        (tinyEdges: float list)
        (sides: (SideFace * SideFace) option list)
        : Arbitrary<Cell> =
        let cells =
            gen {
                let! shape = Gen.elements shapes
                let flat = shape.IsPolygon || shape.IsCurvedPolygon
                let! corners = Gen.choose (3, (if flat then 9 else 6))
                let! radii = Gen.listOfLength corners (Numbers.between (if flat then 0.3 else 0.6) 1.3)
                let! stretch = Gen.elements [ 1.0; 1.0; 3.0; 10.0 ]
                let! tiny = Gen.elements (if shape = CellShape.Twisted then [ 0.0 ] else tinyEdges)
                let! opening = Gen.elements sides
                let! order = Gen.choose (1, (if flat then 6 else 3))

                return
                    { Shape = shape; Radii = radii; Stretch = stretch; TinyEdge = tiny; Sides = opening; Order = order }
            }

        Arb.fromGenShrink (cells, shrink)

    let private flatShapes: CellShape list =
        [ CellShape.Polygon; CellShape.Polygon; CellShape.Prism; CellShape.Bipyramid ]

    /// Closed cells with flat facets, in 2D and 3D: convex or not, stretched, with edges down to 1e-5 of the others.
    let flat: Arbitrary<Cell> = from flatShapes [ 0.0; 0.0; 1e-2; 1e-5 ] [ None ]

    /// The cells of `flat`, and cells with warped facets.
    let closed: Arbitrary<Cell> = from (CellShape.Twisted :: flatShapes) [ 0.0; 0.0; 1e-2; 1e-5 ] [ None ]

    /// Closed cells with curved facets, in 2D and 3D.
    let curved: Arbitrary<Cell> =
        from [ CellShape.CurvedPolygon; CellShape.CurvedPolygon; CellShape.CurvedBipyramid ] [ 0.0 ] [ None ]

    /// Closed and open cells of every shape, with edges down to 1e-2 of the others.
    let any: Arbitrary<Cell> =
        from
            (CellShape.Twisted :: flatShapes)
            [ 0.0; 0.0; 1e-2 ]
            [ None; None; None; Some(Free, Free); Some(Held, Free); Some(Held, Held) ]
