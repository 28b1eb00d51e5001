namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Finds parts of sources and prescribed values that lie between the points at which a solve samples them, and so are
/// missing at every order alike. Bounds on a formula lead the search; a function can only be sampled, and is not searched.
module internal HiddenLoads =
    /// A field on an element or on one of its facets.
    [<NoEquality; NoComparison>]
    type private Suspect =
        {
            Element: int
            Field: Field
            /// The values that the samples make plausible.
            Low: float
            High: float
            /// The energy of the error, from an excess over those and the measure that it covers.
            Energy: float -> float -> float
        }

    [<NoEquality; NoComparison>]
    type private Part = { Suspect: Suspect; Region: Region; Corner: Point; Size: float; Excess: float }

    let private place (region: Region) (at: Point) : Point =
        let struct (point, _) = region.Map at
        point

    /// The suspect for some regions, with n Gauss points along each axis of each.
    let private sampled
        (slack: float)
        (e: int)
        (field: Field)
        (regions: Region[])
        (n: int)
        (energy: float -> float -> float)
        : Suspect =
        let points =
            regions
            |> Array.collect (fun region ->
                Cubature.gauss region.Dim n Point.Zero 1.0 |> Array.map (fst >> place region))

        let values = Field.uncheckedValues field slack points
        let low, high = Array.min values, Array.max values
        let margin = 1.5 * (high - low) + 1e-9 * max -low high
        { Element = e; Field = field; Low = low - margin; High = high + margin; Energy = energy }

    let private excess (suspect: Suspect) (low: float) (high: float) : float =
        // A formula may have no finite bounds near a pole.
        min (max (suspect.Low - low) (high - suspect.High)) (1e9 * (abs suspect.Low + abs suspect.High) + 1e30)

    let private boundedExcess (slack: float) (suspect: Suspect) (box: Box) : float =
        let bounds = (Field.bounds suspect.Field slack box).Value
        excess suspect bounds.Low bounds.High

    let private isSearched (field: Field) : bool = field.IsFormula && (Field.constant field).IsNone

    let private ofSources (model: DiscreteModel) (e: int) : (Suspect * Region[])[] =
        let mesh, materials, facets = model.Mesh, model.Setup.Materials, model.FacetsOf(e).ToArray()
        let cellOf (s: int) = model.CellOf(e, s)
        let size = lazy (2.0 * mesh.Reach(model.FacetsOf e, model.Places[e]))

        [| for entry, sectors in Array.groupBy (fun s -> materials.SourceOf[cellOf s]) [| 0 .. facets.Length - 1 |] do
               for field in
                   (if entry < 0 || (model.Extent e).IsExterior then
                        [||]
                    else
                        Array.filter isSearched materials.Sources[entry]) do
                   let regions = sectors |> Array.map (fun s -> Cubature.sector model.Places[e] (mesh.Facet facets[s]))
                   let stiffness = materials.Modulus[cellOf sectors[0]] * pown size.Value (mesh.Dim - 2)

                   let suspect (n: int) =
                       sampled mesh.Slack e field regions n (fun height measure ->
                           (height * measure) ** 2.0 / stiffness)

                   // A few samples clear most cells.
                   if e >= mesh.CellCount || boundedExcess mesh.Slack (suspect 2) (Location.cellBox mesh e) > 0.0 then
                       suspect (model.Space.Order + 2), regions |]

    let private ofValues (model: DiscreteModel) (f: int) : (Suspect * Region[])[] =
        let mesh, setup, cell = model.Mesh, model.Setup, model.Mesh.CellAt f

        let energy (height: float) (measure: float) =
            setup.Materials.Modulus[cell] * height * height * (if mesh.Dim = 2 then 1.0 else sqrt measure)

        [| for c in Indices.where setup.Components (fun c -> setup.Holds(f, c) && isSearched (setup.HeldField(f, c))) do
               let regions = [| Cubature.facet (mesh.Facet(f).Moved(-(setup.Inward f), 1.0)) |]

               sampled mesh.Slack (model.ElementOf cell) (setup.HeldField(f, c)) regions (model.Space.Order + 4) energy,
               regions |]

    /// For each element, the energy of the error that such parts make. Those below `least` are not sought.
    let squares (work: Work) (model: DiscreteModel) (least: float) : float[] =
        let mesh, found, queue = model.Mesh, Array.zeroCreate model.Count, PriorityQueue<Part, float>()

        let elements =
            if model.Setup.Materials.Sources |> Array.exists (Array.exists isSearched) then
                [| 0 .. model.Count - 1 |]
            else
                [||]

        let suspects =
            Array.append
                (Bulk.map work elements (ofSources model))
                (Bulk.map work model.Setup.FacetsWithConditions (ofValues model))
            |> Array.concat

        let middle (part: Part) =
            let struct (point, density) =
                part.Region.Map(part.Corner + Point(0.5 * part.Size, 0.5 * part.Size, 0.5 * part.Size))

            point, density * pown part.Size part.Region.Dim

        let consider (part: Part) =
            let beyond = boundedExcess mesh.Slack part.Suspect (Cubature.boxOf part.Region part.Corner part.Size)

            if beyond > 0.0 && part.Size > 1e-7 then
                let most = part.Suspect.Energy beyond (snd (middle part))
                if most > least then queue.Enqueue({ part with Excess = beyond }, -most)

        for suspect, regions in suspects do
            regions
            |> Array.iter (fun region ->
                consider { Suspect = suspect; Region = region; Corner = Point.Zero; Size = 1.0; Excess = 0.0 })

        for _ in 1 .. 3000 + 4 * queue.Count do
            if queue.Count > 0 then
                let part = queue.Dequeue()
                let point, measure = middle part
                let value = (Field.uncheckedValues part.Suspect.Field mesh.Slack [| point |])[0]
                let height = excess part.Suspect value value

                if height > 0.2 * part.Excess then
                    found[part.Suspect.Element] <- found[part.Suspect.Element] + part.Suspect.Energy height measure
                else
                    for corner in Cubature.corners part.Region.Dim do
                        consider { part with Corner = part.Corner + (0.5 * part.Size) * corner; Size = 0.5 * part.Size }

        found
