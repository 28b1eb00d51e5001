namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Between its nodes a curved facet of low degree misses a cylinder or a sphere by as much as a clearance or an elastic
/// displacement. This finds the surfaces that the nodes lie on.
module internal TrueSurfaces =
    let private onLattice (steps: Facet -> int) (facets: Facet[]) : Point[] =
        [| for facet in facets do
               let n = steps facet

               for i, j in Facet.lattice facet.Corners n do
                   let at = Point(float i, float j) / float n
                   if facet.Corners = 2 || Facet.overshoot facet.Corners at > -1e-9 then facet.Frame(at.X, at.Y).At |]

    /// The quadric through the nodes on the edges of some facets, if those lie far closer to it than the rest does.
    let private fitted (facets: Facet[]) : Quadric option =
        let degree = facets |> Array.map _.Degree |> Array.max

        if degree < 2 || degree > 4 || facets.Length < 3 then
            None
        else
            let nodes = onLattice (fun _ -> degree) facets
            let quadric = Quadric.fit facets[0] nodes

            let miss (points: Point[]) =
                points |> Array.map (fun at -> let struct (_, height) = quadric.Height at in abs height) |> Array.max

            Some quadric
            |> Option.filter (fun _ -> miss nodes < 0.1 * miss (onLattice (fun _ -> 2 * degree + 1) facets))

    /// The mesher of plane shapes draws the tip of a cusp straight, where a contact would then have a wedge. These are the
    /// straight facets that go on from a curve for a small share of its radius, each with that curve.
    let private inCusps (mesh: Mesh) (facets: int[]) : (int * Quadric)[] =
        let outward (f: int) = mesh.OutwardFacet(f, mesh.CellAt f)
        let straight, curved = facets |> Array.partition (fun f -> not (mesh.Facet f).IsCurved)

        [| for arc in Array.map outward curved do
               let ends = [ arc.Frame(0.0, 0.0); arc.Frame(1.0, 0.0) ]
               let reach = 0.012 * arc.Width / (ends[0].Normal.Unit - ends[1].Normal.Unit).Length
               let curve = lazy (Quadric.fit arc (onLattice (fun _ -> 8) [| arc |]))

               for f in straight do
                   let own = outward f

                   let goesOn (from: Frame) =
                       max (own.A - from.At).Length (own.B - from.At).Length < reach
                       && (own.Middle.Normal.Unit - from.Normal.Unit).Length < 0.012

                   if reach < 0.1 * mesh.Extent.Diameter && List.exists goesOn ends then f, curve.Value |]

    /// For each of some facets that has such a surface.
    let find (mesh: Mesh) (facets: int[]) : Map<int, Quadric> =
        if mesh.Dim = 2 && mesh.Naming.IsFromShapes then
            Map(inCusps mesh facets)
        else
            Map
                [ for _, own in Array.groupBy (Array.get mesh.Tags) facets do
                      for quadric in Option.toList (fitted (Array.map mesh.Facet own)) do
                          for f in own -> f, quadric ]
