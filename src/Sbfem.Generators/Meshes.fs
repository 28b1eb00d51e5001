namespace Sbfem.Generators

open FsCheck
open FsCheck.FSharp
open Sbfem.Core

/// The kinds of mesh that are generated.
[<RequireQualifiedAccess>]
type MeshKind =
    /// Equal rectangles or bricks.
    | Grid
    /// A grid with every facet split in two.
    | Split
    /// The Voronoi cells of random points.
    | Voronoi
    /// Graded toward the origin.
    | Tree
    /// A grid with its inner vertices shaken: non-convex quadrilaterals in 2D, and tetrahedra in 3D.
    | Shaken
    /// The box with a round hole, and so with curved cells; in 3D, a prism of that.
    | Holed

/// A recipe for a small mesh of the box from the origin to (1, 1 / Stretch, 1), with an order to go with it.
type MeshCase =
    {
        /// What cells it has.
        Kind: MeshKind
        /// 2 or 3.
        Dimension: int
        /// About how many lie along each side.
        Cells: int
        /// How many times longer the box is along x than along y.
        Stretch: float
        /// It fixes whatever is random.
        Seed: int
        /// The degree of the traces.
        Order: int
    }

    /// The far corner of the box.
    member case.Corner: Point = Point(1.0, 1.0 / case.Stretch, float (case.Dimension - 2))

    member private case.Shaken() : Result<Mesh, SbfemError> =
        let n, d, random = case.Cells + 1, case.Dimension, System.Random case.Seed
        let stride = [| 1; n; n * n |]
        let index (v: int) (axis: int) = v / stride[axis] % n

        let coordinate (v: int) (axis: int) =
            let shake =
                if index v axis % case.Cells = 0 then
                    0.0
                else
                    (random.NextDouble() - 0.5) * (if d = 2 then 0.8 else 0.3)

            case.Corner[axis] * (float (index v axis) + shake) / float case.Cells

        let points = List.init (pown n d) (fun v -> Point(coordinate v 0, coordinate v 1, coordinate v 2))

        let firsts =
            [ 0 .. pown n d - 1 ]
            |> List.filter (fun v -> List.forall (fun axis -> index v axis < case.Cells) [ 0 .. d - 1 ])

        if d = 2 then
            Mesh.ofPolygons points [ for v in firsts -> [ v; v + 1; v + 1 + n; v + n ] ]
        else
            Mesh.ofSolids
                points
                [ for v in firsts do
                      for a, b in List.allPairs [ 0..2 ] [ 0..2 ] do
                          if a <> b then [ v; v + stride[a]; v + stride[a] + stride[b]; v + Array.sum stride ] ]

    /// An order for each cell of the mesh, from `Order` to two more in 2D, and to one more in 3D.
    member case.MixedOrder(cell: int) : int =
        case.Order + System.Random(case.Seed + 1000 * cell).Next(case.Dimension % 2, 3) - case.Dimension % 2

    /// The mesh itself.
    member case.Mesh: Mesh =
        let low, high = List.replicate case.Dimension 0.0, List.init case.Dimension (fun axis -> case.Corner[axis])
        let grid () = Mesh.grid low high (List.replicate case.Dimension case.Cells)

        match case.Kind with
        | MeshKind.Grid -> grid ()
        | MeshKind.Split -> Result.bind (Mesh.split 2) (grid ())
        | MeshKind.Voronoi -> Mesh.voronoi low high (pown case.Cells case.Dimension) case.Seed
        | MeshKind.Tree -> Mesh.tree low high (Field.Function(fun p -> 0.6 / float case.Cells + p.Length))
        | MeshKind.Shaken -> case.Shaken()
        | MeshKind.Holed ->
            let corner = Point(1.0, case.Corner.Y)
            let shapes = [ Shape.box Point.Zero corner; Shape.circle (0.5 * corner) (0.3 * corner.Y) |> Shape.asHole ]
            let options = MeshOptions.withSize (Field.Constant(1.5 / float case.Cells)) MeshOptions.usual

            Mesh.ofShapesWith
                Settings.Default
                options
                (if case.Dimension = 2 then shapes else List.map (Shape.extruded 0.0 1.0) shapes)
        |> Outcome.get

/// Arbitrary meshes.
[<RequireQualifiedAccess>]
module Meshes =
    let private shrink (case: MeshCase) : MeshCase seq =
        seq {
            if case.Order > 1 then { case with Order = case.Order - 1 }
            if case.Cells > 2 then { case with Cells = case.Cells - 1 }

            for kind in Numbers.toward MeshKind.Grid case.Kind do
                { case with Kind = kind }

            for stretch in Numbers.toward 1.0 case.Stretch do
                { case with Stretch = stretch }
        }

    /// Meshes of the given kinds in the given dimensions.
    let from (kinds: MeshKind list) (dimensions: int list) : Arbitrary<MeshCase> =
        let cases =
            gen {
                let! d = Gen.elements dimensions

                let! kind = Gen.elements kinds

                let! cells = Gen.choose (2, (if d = 2 then 5 else 2))
                let! stretch = Gen.elements [ 1.0; 1.0; 2.5 ]
                let! seed = Gen.choose (1, 1000)
                let! order = Gen.choose (1, (if d = 2 then 4 else 2))
                return { Kind = kind; Dimension = d; Cells = cells; Stretch = stretch; Seed = seed; Order = order }
            }

        Arb.fromGenShrink (cases, shrink)

    /// Meshes of every kind that fills the box, in the given dimensions.
    let inDimensions (dimensions: int list) : Arbitrary<MeshCase> =
        from [ MeshKind.Grid; MeshKind.Split; MeshKind.Voronoi; MeshKind.Tree; MeshKind.Shaken ] dimensions

    /// Plane meshes with curved cells.
    let curved: Arbitrary<MeshCase> = from [ MeshKind.Holed ] [ 2 ]

    /// Meshes in 2D and 3D.
    let any: Arbitrary<MeshCase> = inDimensions [ 2; 2; 3 ]
