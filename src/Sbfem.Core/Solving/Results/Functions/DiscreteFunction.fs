namespace Sbfem.Core.Solving

open System
open System.Collections.Concurrent
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The function u_h that some traces define on the whole body. Each element continues its traces less their constant
/// or translation, which is added afterwards, so that derivatives lose no digits to it. `drift` is empty, or the mean
/// gradient of each component, by which the function grows from one period to the next.
[<Sealed>]
type internal DiscreteFunction private (elements: LoadedElements, traces: Traces, inLoops: Removal, drift: Point[]) =
    let model = elements.Model
    let mesh = model.Mesh
    let locator = lazy (Locator.Of mesh)
    let period = model.Setup.Period

    /// Whether cells were moved out of the box; see `SeamPoints`.
    let hasMovedCells =
        model.Setup.HasSeams
        && mesh.Dim = 2
        && mesh.Centres |> Array.exists (fun centre -> period.Beyond(centre).Length > 0.0)

    let balances = ConcurrentDictionary<int, Balance>()

    let fieldOn
        (arena: Arena)
        (cell: ILocalCell)
        (e: int)
        (removal: Removal)
        (particular: Particular option)
        : CellField * RigidMotion =
        let own, motion = elements.Deformations.Of(e, traces, removal)
        let field = cell.Field(arena, own, particular)
        { field with Offset = field.Offset |> Array.mapi (fun c offset -> motion.Shift[c] + offset) }, motion

    let withElement (e: int) (ask: PreparedElement -> CellField -> RigidMotion -> 'T) : 'T =
        let prepared = elements.Prepare e

        lock prepared (fun () ->
            if
                not (prepared.Latest |> Option.exists (fun (own, _) -> LanguagePrimitives.PhysicalEquality own traces))
            then
                prepared.Latest <- Some(traces, fieldOn (Arena 0) prepared.Cell e Removal.Motion prepared.Particular)

            let field, motion = snd prepared.Latest.Value
            Arena.Scratch.Scope(fun () -> ask prepared field motion))

    /// For a point on or near a border between sectors, or beyond the mesh.
    let locateCarefully (point: Point) : (int * Place) option =
        let placeIn (e: int) = Location.inSectors mesh (model.FacetsOf(e).ToArray()) model.Places[e] point

        match (if point.IsFinite then locator.Value.Find point else -1) with
        | -1 ->
            model.ExteriorElement
            |> Option.map (fun e -> e, placeIn e)
            |> Option.filter (fun (_, (place, miss)) -> miss < 1e-6 && place.Xi > 0.999)
            |> Option.map (fun (e, (place, _)) -> e, place)
        | cell ->
            let place = fst (placeIn (model.ElementOf cell))
            Some(model.ElementOf cell, { place with Xi = min 1.0 place.Xi })

    new(elements: LoadedElements, traces: Traces) = DiscreteFunction(elements, traces, Removal.Shift, [||])
    member _.Model: DiscreteModel = model
    member _.Elements: LoadedElements = elements
    member _.Traces: Traces = traces

    /// The same function, but loops over its elements leave out each one's rotation too; see `RotationLeftOut`.
    member _.WithoutRotations: DiscreteFunction = DiscreteFunction(elements, traces, Removal.Motion, drift)

    member _.Drifting(gradients: Point[]) : DiscreteFunction = DiscreteFunction(elements, traces, inLoops, gradients)
    member _.HasMovedCells: bool = hasMovedCells

    /// By how much a component is greater at a point that is shifted by whole periods.
    member _.Drift(c: int, shift: Point) : float = if c < drift.Length then drift[c].Dot shift else 0.0

    /// The shift from a point of the box to where its cell lies.
    member _.ShiftOf(point: Point) : Point =
        if
            not hasMovedCells
            || not point.IsFinite
            || period.Beyond(point).Length > 0.0
            || locator.Value.Find point >= 0
        then
            Point.Zero
        else
            period.Shifts
            |> Array.tryFind (fun shift -> locator.Value.Find(point + shift) >= 0)
            |> Option.defaultValue Point.Zero

    /// From the function at a shifted point, that at the point itself.
    member this.Unshifted(shift: Point, at: PointValue) : PointValue =
        if hasMovedCells then
            { at with Values = at.Values |> Array.mapi (fun c value -> value - this.Drift(c, shift)) }
        else
            at

    /// Writes the traces that a loop continues into an element, `step` apart, and gives the motion that they lack.
    member _.Write(e: int, target: Span<float>, step: int) : RigidMotion =
        elements.Deformations.Write(e, traces, inLoops, target, step)

    /// The rotation that loops leave out of an element.
    member _.RotationLeftOut(e: int) : RigidMotion =
        if inLoops.IsShift || not model.Physics.IsElastic then
            { Origin = Point.Zero; Shift = Point.Zero; Spin = Point.Zero }
        else
            snd (elements.Deformations.Of(e, traces, inLoops))

    /// An element's traces, less their constant or rigid motion.
    member _.Deformation(e: int) : float[] = fst (elements.Deformations.Of(e, traces, Removal.Motion))

    /// Asks a question of one element, whose rotation is left out.
    member _.With(e: int, ask: PreparedElement -> CellField -> 'T) : 'T =
        withElement e (fun prepared field _ -> ask prepared field)

    /// The wanted ones of the owned elements inside the body.
    member _.Inside(work: Work, wanted: int -> bool) : int[] =
        model.Chosen(work, fun e -> not (model.Extent e).IsExterior && wanted e)

    /// Visits some owned elements one by one; see `LocalCells.iterate`.
    member _.Iterate
        (work: Work, chosen: int[], begins: unit -> 'S, visit: 'S -> Outline -> int -> ILocalCell -> CellField -> unit)
        : 'S[] =
        LocalCells.iterate work model elements.Matrices chosen begins (fun state outline e cell arena ->
            visit state outline e cell (fst (fieldOn arena cell e inLoops elements.Particulars[e])))

    /// The element that holds a point, and the place in it. `near` is an element to try first, or -1. In a part,
    /// here and below, a point of another part counts as outside.
    member _.Locate(point: Point, near: int) : (int * Place) option =
        let found = ref { Sector = 0; Eta = Point.Zero; Xi = nan }

        let holds (e: int) =
            found.Value <- Location.wellInside mesh (model.FacetsOf e) model.Places[e] point
            not (Double.IsNaN found.Value.Xi)

        if near >= 0 && not (model.Extent near).IsExterior && holds near then
            Some(near, found.Value)
        else
            match locator.Value.First(point, model.ElementOf >> holds) with
            | -1 -> locateCarefully point
            | cell -> Some(model.ElementOf cell, found.Value)
            |> Option.filter (fst >> model.Owns)

    /// At a point whose element and place are known.
    member _.At(point: Point, e: int, place: Place) : PointValue =
        withElement e (fun prepared field rotation ->
            let outline = prepared.Outline

            Sampling.at outline (model.Extent e) field place
            |> PointValue.create point rotation (outline.Medium place.Sector) (outline.ModulusOf place.Sector)
            |> PointValue.located model e place.Sector point)

    /// None outside the body and its unbounded medium.
    member this.At(point: Point) : PointValue option =
        let shift = this.ShiftOf point

        this.Locate(point + shift, -1)
        |> Option.map (fun (e, place) -> this.Unshifted(shift, this.At(point + shift, e, place)))

    /// The element and the place of a point on a crack or an interface, on the side that lies toward a direction.
    member this.LocateToward(point: Point, side: Point) : (int * Place) option =
        let step =
            locator.Value.Near(point, mesh.Slack)
            |> Array.fold (fun least cell -> min least (0.01 * (mesh.Centres[cell] - point).Length)) (10.0 * mesh.Slack)

        this.Locate(point + step * side.Unit, -1)
        |> Option.map (fun (e, beside) ->
            let place, miss = Location.inSectors mesh [| model.FacetsOf(e)[beside.Sector] |] model.Places[e] point
            e, (if miss < 1e-3 then { place with Sector = beside.Sector } else beside))

    /// None if the body does not lie toward that direction.
    member this.AtSide(point: Point, toward: Point) : PointValue option =
        let shift = this.ShiftOf(point + 10.0 * mesh.Slack * toward.Unit)

        this.LocateToward(point + shift, toward)
        |> Option.map (fun (e, place) -> this.Unshifted(shift, this.At(point + shift, e, place)))

    /// For a point beyond the boundary by no more than a share of the body's size: the function continued by its gradient.
    member this.Beside(point: Point, share: float) : PointValue option =
        let placeIn (cell: int) =
            let e = model.ElementOf cell
            e, fst (Location.inSectors mesh (model.FacetsOf(e).ToArray()) model.Places[e] point)

        let continued (e: int, place: Place) =
            let rim = model.PointOf(e, { place with Xi = 1.0 })
            let at = this.At(rim, e, { place with Xi = 1.0 })

            { at with
                Values = at.Values |> Array.mapi (fun c value -> value + at.Gradient(c).Dot(point - rim)) }

        [ 0.002; 0.02; 0.2; 1.0 ]
        |> Seq.map (fun part -> locator.Value.Near(point, part * share * mesh.Extent.Diameter) |> Array.map placeIn)
        |> Seq.tryPick (
            Array.filter (fun (e, place) ->
                place.Xi >= 1.0
                && (point - model.Places[e]).Length * (1.0 - 1.0 / place.Xi) <= 3.0 * share * mesh.Extent.Diameter)
            >> Array.sortBy (fun (_, place) -> place.Xi)
            >> Array.tryHead
        )
        |> Option.map continued

    /// The exact balance of an open element, in physical units.
    member this.Balance(e: int) : Balance =
        let compute (prepared: PreparedElement) (_: CellField) =
            let unit = prepared.Cell.Powers.Value.Balance(Arena.Scratch, this.Deformation e, prepared.Particular.Value)
            let scale = prepared.Outline.Scale

            { Energy = scale * unit.Energy
              AtFacets = Array.map ((*) scale) unit.AtFacets
              AtSides = Array.map ((*) scale) unit.AtSides }

        balances.GetOrAdd(e, fun e -> this.With(e, compute))
