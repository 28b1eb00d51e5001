namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Model

/// Where a contact ends at a sharp edge, as under a punch, the pressure and the stress have no bound. Where the gap opens
/// smoothly, or both parts end squarely together, they have.
module internal PunchEdges =
    /// A test of whether a point of a facet's surface, or of its continuation, is as near to what it may touch as any is.
    let private closeness (setup: Setup) (facets: SkinFacet[]) : SkinFacet -> Point -> Point -> bool =
        let heightOf (facet: SkinFacet) (at: Point) =
            match setup.Condition(facet.Facet, 0) with
            | ComponentCondition.Pushed(Obstacle.Plane(through, normal)) -> (at - through).Dot normal
            | _ -> 0.0

        let least =
            facets
            |> Array.filter _.MayTouch
            |> Array.groupBy (fun facet -> facet.Entries[0])
            |> Array.map (fun (entry, own) ->
                entry,
                own
                |> Array.map (fun facet ->
                    Seq.init facet.Shape.Corners facet.Shape.Corner |> Seq.map (heightOf facet) |> Seq.min)
                |> Array.min)
            |> Map

        fun facet at normal ->
            facet.MayTouch
            && if setup.Condition(facet.Facet, 0).IsPushed then
                   heightOf facet at <= least[facet.Entries[0]] + 2e-3 * facet.Shape.Width
               else
                   Touching.isOpposed setup.Touching.Value (setup.TouchingRoot facet.Facet) (at, normal)

    /// The creases, with those marked as singular.
    let mark (setup: Setup) (facets: SkinFacet[]) (creases: Crease[]) : Crease[] =
        let isClose, slight = closeness setup facets, 0.05

        let isPunch (crease: Crease) (own: int) =
            let (here, inward), (other, away) =
                Creases.along facets crease.Sides[own] 0.5, Creases.along facets crease.Sides[1 - own] 0.5

            let facet, next = facets[here.Facet], facets[other.Facet]
            let step, isBent = 0.01 * min facet.Shape.Width next.Shape.Width, crease.Angle < System.Math.PI

            let goesOn () =
                not (setup.Condition(facet.Facet, 0).IsPushed)
                && Touching.isOverPart
                    setup.Touching.Value
                    (setup.TouchingRoot facet.Facet)
                    (here.At - step * inward, here.Normal)

            isClose facet (here.At + 0.01 * step * inward) here.Normal
            && not (next.IsMirror || next.IsAxis)
            && if isBent then
                   crease.Angle > 0.5 * System.Math.PI + slight || goesOn ()
               else
                   not (isClose next (other.At + step * away) other.Normal)
                   && isClose facet (here.At + step * inward) here.Normal
                   && not (goesOn ())

        if setup.Touching.IsNone then
            creases
        else
            creases
            |> Array.map (fun crease ->
                if crease.Cause.IsNone && (isPunch crease 0 || isPunch crease 1) then
                    { crease with Cause = Some SingularCause.Support }
                else
                    crease)
