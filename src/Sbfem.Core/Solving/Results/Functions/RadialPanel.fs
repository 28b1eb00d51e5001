namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// An element's function on a panel of t = |ln ξ|, interpolated at Chebyshev points. Every mode is exp(-λ t), so on
/// panels that double in length up to t = 1 and have length 1 from there, 20 points reach round-off for any λ.
[<Sealed>]
type internal RadialPanel(arena: Arena, field: CellField, isExterior: bool, index: int) =
    static let count = 20
    static let nodes = Array.init count (fun i -> 0.5 - 0.5 * cos (Math.PI * float i / float (count - 1)))

    /// Between two nodes, where the error is about at its largest.
    static let control = 0.5 * (nodes[6] + nodes[7])

    let start = if index < 0 then Math.ScaleB(1.0, index) else float (index + 1)
    let length = min start 1.0
    let radiusAt (x: float) = exp ((if isExterior then 1.0 else -1.0) * (start + x * length))
    let rings = field.Rings arena (Array.map radiusAt (Array.append nodes [| control |]))
    let u, v = Dense.transpose arena (rings.U.RowRange(0, count)), Dense.transpose arena (rings.V.RowRange(0, count))
    let weights = arena.Mat(1, count)

    /// The barycentric formula.
    let setWeights (x: float) : unit =
        let row = weights.Row 0
        let mutable sum = 0.0

        for i in 0 .. count - 1 do
            let own = (if i % 2 = 0 then 1.0 else -1.0) * (if i = 0 || i = count - 1 then 0.5 else 1.0)
            row[i] <- own / (if x = nodes[i] then 1e-150 else x - nodes[i])
            sum <- sum + row[i]

        Dense.scale (1.0 / sum) weights

    let meetsControl (exact: Mat) (table: Mat) : bool =
        let mutable error = 0.0

        for j in 0 .. table.Rows - 1 do
            error <- error + pown (Dense.dot weights 0 table j - exact[count, j]) 2

        error <= 1e-22 * Dense.dot exact count exact count

    /// A panel pays for itself with more points than this.
    static member Worthwhile: int = 2 * count

    /// The panel that holds a radius. On the facets themselves it is Int32.MinValue, which is no panel.
    static member IndexOf(isExterior: bool, xi: float) : int =
        let t = if isExterior then log xi else -log xi

        if t >= 1.0 then int t - 1
        elif t > 0.0 then Math.ILogB t
        else Int32.MinValue

    /// Whether the interpolant meets the function at one more radius, to 11 digits.
    member _.IsExact() : bool =
        setWeights control
        meetsControl rings.U u && meetsControl rings.V v

    /// As `Sampling.onRing`, for a place in the panel.
    member _.At(outline: Outline, place: Place) : float[] * Point[] =
        let values, gradients = Array.copy field.Offset, Array.zeroCreate outline.Components
        setWeights ((abs (log place.Xi) - start) / length)

        Sampling.combine
            outline
            outline.Facets[place.Sector]
            outline.Size
            place
            (fun j -> Dense.dot weights 0 u j)
            (fun j -> Dense.dot weights 0 v j)
            values
            gradients

        values, gradients
