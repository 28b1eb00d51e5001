namespace Sbfem.Core.Solving

open System
open System.Numerics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Stresses about a singular point of a plane elastic body, from the terms of its expansion.
module internal TipStresses =
    /// The values and gradients of some terms at a place, added to those of some rings.
    let private withTerms
        (outline: Outline)
        (sense: float)
        (terms: Term[])
        (rings: Rings)
        (offset: float[])
        (place: Place)
        : float[] * Point[] =
        for term in terms do
            let power = sense * Complex.Pow(Complex(place.Xi, 0.0), term.Exponent)

            for i in 0 .. outline.Unknowns - 1 do
                rings.U.Add(0, i, (power * term.Values[i]).Real)
                rings.V.Add(0, i, (power * term.Exponent * term.Values[i]).Real)

        Sampling.onRing outline { Offset = offset; Rings = (fun _ _ -> rings); Direct = None } rings 0 place

    /// The constant stress along a crack: what is left on its faces beside the tip, without the terms in r^(1/2) and r^(3/2).
    /// None where it differs between the faces, as on an interface.
    let constant
        (model: DiscreteModel)
        (e: int)
        (outline: Outline)
        (field: CellField)
        (terms: Term[])
        (tip: TipField)
        : float option =
        let others =
            terms |> Array.filter (fun term -> abs (term.Exponent.Real - 1.0) > 0.25 && term.Exponent.Real < 1.75)

        let onFace (distance: float) (side: Side) =
            let rim = outline.Size * outline.Facets[side.Sector].Corner side.Ridge
            let place = { Sector = side.Sector; Eta = Point(float side.Ridge, 0.0); Xi = distance / rim.Length }
            let rings = field.Rings Arena.Scratch [| place.Xi |]

            let rest =
                withTerms
                    outline
                    -1.0
                    others
                    { U = Arena.Scratch.Copy rings.U; V = Arena.Scratch.Copy rings.V }
                    field.Offset
                    place

            let at = PointValue.unturned (outline.Medium side.Sector) (outline.ModulusOf side.Sector) rest
            let point = outline.Centre + place.Xi * rim + model.Setup.Inward side.Facet
            let stress = snd (PointValue.located model e side.Sector point at).State
            tip.Ahead.X * stress.Row(0).Dot tip.Ahead + tip.Ahead.Y * stress.Row(1).Dot tip.Ahead

        // Further half powers cancel between the faces.
        let mean (share: float) = tip.Faces |> List.averageBy (onFace (share * StressIntensity.reach outline tip.Faces))
        let first, last = tip.Faces.Head.Sector, (List.last tip.Faces).Sector

        let isOneMaterial =
            abs (outline.Share first - outline.Share last) <= 1e-3
            && outline.Medium(first).ContractsLike(outline.Medium last)

        if isOneMaterial then
            Some(
                if model.Varies e then
                    (StressIntensity.extrapolated 2 (fun share -> Point(mean share, 0.0))).X
                else
                    mean 1e-7
            )
        else
            None

    /// At a notch with free faces in one isotropic material: Gross and Mendelson's sqrt(2π) r^(1 - λ) σθθ on the bisector for
    /// the first exponent, and the same with σrθ for the second if that is singular too.
    let notch (setup: Setup) (outline: Outline) (patch: Patch) (terms: Term[]) : float list =
        let sides, sectors = StressIntensity.faces outline patch, [| 0 .. outline.Sectors - 1 |]
        let isFree (side: Side) = not (setup.Supports(side.Facet, 0) || setup.Supports(side.Facet, 1))

        if
            sides.Length = 2
            && Array.forall isFree sides
            && sectors
               |> Array.forall (fun s ->
                   outline.Share s > 0.999
                   && outline.Medium(s).IsIsotropicSolid
                   && outline.Medium(s).ContractsLike(outline.Medium 0))
        then
            let half = 0.5 * (sectors |> Array.sumBy (fun s -> abs (Fan.angle outline.Facets[s].A outline.Facets[s].B)))
            let start = (outline.Facets[sides[0].Sector].Corner sides[0].Ridge).Unit
            let ray = cos half * start + sin half * Point.Axis(2).Cross start

            let found =
                fst (Location.inSectors setup.Mesh patch.Facets outline.Centre (outline.Centre + outline.Size * ray))

            let distance, normal = outline.Size / found.Xi, Point.Axis(2).Cross ray

            [ for term, direction in Seq.zip terms [ normal; ray ] do
                  if term.Exponent.Real < 0.999 then
                      let blank: Rings = { U = Mat(1, outline.Unknowns); V = Mat(1, outline.Unknowns) }

                      let gradients =
                          snd (withTerms outline 1.0 [| term |] blank [| 0.0; 0.0 |] { found with Xi = 1.0 })

                      let stress = outline.Medium(found.Sector).Stress(outline.ModulusOf found.Sector, gradients)

                      sqrt Math.Tau
                      * distance ** (1.0 - term.Exponent.Real)
                      * (direction.X * stress.Row(0).Dot normal + direction.Y * stress.Row(1).Dot normal) ]
        else
            []
