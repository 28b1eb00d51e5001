namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Two boundary facets that are one in a periodic body: `Second` is `First` moved by `Shift`.
[<Struct; NoEquality; NoComparison>]
type internal Seam = { First: int; Second: int; Shift: Point }

/// A box that repeats along some axes.
[<NoEquality; NoComparison>]
type internal Period =
    { Box: Box
      Axes: int[] }

    static member Of(mesh: Mesh, axes: int[]) : Period =
        { Box = mesh.Naming.Image |> Option.orElse mesh.Naming.Drawn |> Option.defaultValue mesh.Extent
          Axes = axes }

    member period.Step(axis: int) : Point = (period.Box.Max - period.Box.Min)[axis] * Point.Axis axis

    /// The volume of the box; in 2D its area.
    member period.Volume(dim: int) : float = Array.reduce (*) ((period.Box.Max - period.Box.Min).ToArray dim)

    /// The shifts to the boxes about this one. Each of the first half has its opposite in the second.
    member period.Shifts: Point[] =
        let widen (before: Point[]) (axis: int) =
            [| for sign in [ 1.0; 0.0; -1.0 ] do
                   for shift in before -> shift + sign * period.Step axis |]

        Array.fold widen [| Point.Zero |] period.Axes |> Array.filter (fun shift -> shift.Length > 0.0)

    /// A point, and where it is in the boxes about this one.
    member period.Repeated(point: Point) : Point[] = Array.append [| point |] (period.Shifts |> Array.map ((+) point))

    /// How far apart two points may be and still be one.
    member period.Slack: float = 1e-6 * period.Box.Diameter + 8.0 * period.Box.Noise

    /// The shift from the box to the one that holds a point.
    member period.Beyond(point: Point) : Point =
        let along (axis: int) =
            if point[axis] < period.Box.Min[axis] - 8.0 * period.Box.Noise then -period.Step axis
            elif point[axis] > period.Box.Max[axis] + 8.0 * period.Box.Noise then period.Step axis
            else Point.Zero

        Array.sumBy along period.Axes

    /// The periodic sides that a point lies on: bit 2 a for the lower one across axis a, and bit 2 a + 1 for the upper.
    member period.SidesAt(point: Point) : int =
        let mutable sides = 0

        for axis in period.Axes do
            let slack = 1e-6 * (period.Box.Max[axis] - period.Box.Min[axis]) + period.Box.Noise
            if abs (point[axis] - period.Box.Min[axis]) <= slack then sides <- sides ||| (1 <<< 2 * axis)
            if abs (point[axis] - period.Box.Max[axis]) <= slack then sides <- sides ||| (2 <<< 2 * axis)

        sides

    /// The periodic sides in which all of a facet lies.
    member period.SidesOf(facet: Facet) : int =
        match
            period.SidesAt facet.A &&& period.SidesAt facet.B &&& period.SidesAt facet.C &&& period.SidesAt facet.D
        with
        | sides when sides = 0 || not facet.IsCurved -> sides
        | sides -> sides &&& period.SidesAt facet.Middle.At

/// Finds the facets that a periodic body has twice.
module internal Seams =
    /// The boundary facets on the periodic sides of the box.
    let onSides (period: Period) (mesh: Mesh) : int[] =
        mesh.BoundaryFacets() |> Array.filter (fun f -> period.SidesOf(mesh.Facet f) <> 0)

    /// Refinement makes facets smaller than the box's slack.
    let slackOn (period: Period) (facet: Facet) : float =
        min period.Slack (1e-3 * max (facet.B - facet.A).Length (facet.C - facet.A).Length + 8.0 * period.Box.Noise)

    let private coincide (slack: float) (shift: Point) (first: Facet) (second: Facet) : bool =
        let mutable met = 0

        for i in 0 .. first.Corners - 1 do
            for j in 0 .. second.Corners - 1 do
                if (first.Corner i + shift - second.Corner j).Length <= 2.0 * slack then met <- met ||| (1 <<< i)

        first.Corners = second.Corners && met = (1 <<< first.Corners) - 1

    /// The pairs among some facets.
    let among (period: Period) (mesh: Mesh) (facets: int[]) : Seam[] =
        let middles = facets |> Array.map (fun f -> (mesh.Facet f).Middle.At)
        let tree, found = BoxTree.OfPoints middles, ResizeArray<Seam>()
        let reach = (Box.Around middles).Grown(2.0 * period.Slack)

        // Only a plane mesh has cells moved out of its box, which may meet their neighbours across a corner.
        for shift in
            (if mesh.Dim = 2 then
                 period.Shifts[.. period.Shifts.Length / 2 - 1]
             else
                 Array.map period.Step period.Axes) do
            for i in Indices.where facets.Length (fun i -> reach.Contains(middles[i] + shift)) do
                let first = mesh.Facet facets[i]
                let slack = slackOn period first

                tree.Near(
                    middles[i] + shift,
                    2.0 * slack,
                    fun j ->
                        if coincide slack shift first (mesh.Facet facets[j]) then
                            found.Add { First = facets[i]; Second = facets[j]; Shift = shift }
                )

        found.ToArray()

    let facetsOf (seams: Seam[]) : int[] = Array.append (seams |> Array.map _.First) (seams |> Array.map _.Second)
