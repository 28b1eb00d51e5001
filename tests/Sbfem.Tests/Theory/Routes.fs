/// The two ways in which the solver computes an SBFEM element. The theory must hold for both.
module Sbfem.Tests.Routes

open System
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Solving
open Sbfem.Generators

[<NoEquality; NoComparison>]
type Route =
    {
        Name: string
        /// The cells that it takes.
        Cells: Arbitrary<Cell>
        Stiffness: LocalElement -> Matrix<float>
        /// The function of S_k with a trace.
        Extend: LocalElement -> Vector<float> -> DuffyFunction
    }

/// Gives the element's batch, which holds it in every lane, and K of the scaled cell.
let private withBatch (element: LocalElement) (compute: Arena -> CellBatch -> Pack -> 'T) =
    Workspace.Use(fun workspace ->
        let arena, n = workspace.ForCell, element.Size
        let batch = CellBatch.load arena element.Outline (ArraySegment [| 0 |]) (fun _ -> Medium.identity)
        let upper, k = Array.zeroCreate (n * (n + 1) / 2 * Packs.lanes), Packs.zeros arena n n
        if not (BatchStiffness.compute arena batch (Span upper)) then failwith "Doubling did not converge."
        Packs.readUpper (ReadOnlySpan upper) k
        compute arena batch k)

let private batchStiffness (element: LocalElement) =
    withBatch element (fun _ _ k ->
        Matrix<float>.Build.Dense(k.Rows, k.Cols, fun i j -> element.Outline.Scale * k.Get(i, j, Packs.lanes - 1)))

let private batchExtension (element: LocalElement) (trace: Vector<float>) =
    let rings (_: Arena) (radii: float[]) =
        withBatch element (fun arena batch k ->
            let given = Packs.repeat arena (Mat.OfRow(trace.ToArray()))

            let found =
                BatchInterior.rings arena (BatchCoefficients.compute arena batch) k given (Array.map (max 1e-30) radii)

            let lastLane (m: Mat) = Mat.Init(radii.Length, element.Size, fun r i -> m[i, (r + 1) * Packs.lanes - 1])
            { U = lastLane found.U; V = lastLane found.V })

    let centre = (rings null [| 0.0 |]).U[0, 0]

    let lessCentre arena radii =
        let found = rings arena radii
        { found with U = Mat.Init(found.U.Rows, found.U.Cols, fun r i -> found.U[r, i] - centre) }

    DuffyFunction.OfField(element, { Offset = [| centre |]; Rings = lessCentre; Direct = None })

let all =
    [ { Name = "one cell at a time"
        Cells = Cells.any
        Stiffness = _.Stiffness
        Extend = fun element trace -> DuffyFunction.Extend(element, ScaledBoundary, trace) }
      { Name = "in batches"
        Cells =
          Cells.from
              [ CellShape.Polygon; CellShape.Prism; CellShape.Bipyramid; CellShape.Twisted ]
              [ 0.0; 1e-2 ]
              [ None ]
          |> Arb.filter (fun cell -> cell.Element.Size <= CellBatch.Largest)
        Stiffness = batchStiffness
        Extend = batchExtension } ]
