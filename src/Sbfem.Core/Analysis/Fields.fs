namespace Sbfem.Core

open System.Collections.Concurrent

/// One element made ready for questions. It must be locked while in use.
[<NoEquality; NoComparison>]
type internal Prepared = { Outline: Outline; Cell: ILocalCell; Response: Response option }

/// The elements of a model with their matrices and loads. Any element can be prepared, another process's too.
[<Sealed>]
type internal Elements(model: Model, stiffness: Stiffness, responses: Response option[]) =
    let ready = ConcurrentDictionary<int, Prepared>()
    let weight = [| 0L |]

    member _.Model = model
    member _.Stiffness = stiffness
    member _.Responses = responses

    /// Those in use are kept, up to about 300 MB.
    member _.Prepare(e: int) : Prepared =
        match ready.TryGetValue e with
        | true, found -> found
        | _ ->
            let outline = Outline(model.Space, model.Components)
            model.Load(outline, e)
            let cell = model.LocalCell(Work.Serial, Arena 0, outline, e, stiffness.Known(Arena 0, e), false)
            let cost = 200L * int64 outline.Unknowns * int64 outline.Unknowns + 10000L

            if System.Threading.Interlocked.Add(&weight[0], cost) > 300_000_000L then
                ready.Clear()
                weight[0] <- cost

            ready.GetOrAdd(
                e,
                { Outline = outline
                  Cell = cell
                  Response = responses[e] |> Option.orElseWith (fun () -> CellLoads.respond model outline e cell) }
            )

    member elements.ResponseOf(e: int) : Response =
        responses[e] |> Option.defaultWith (fun () -> elements.Prepare(e).Response.Value)

/// The function that some traces define on the whole body.
[<Sealed>]
type internal Fields(elements: Elements, traces: float[]) =
    let model = elements.Model
    let mesh = model.Mesh
    let locator = lazy (Locator.Of mesh)
    let fields = System.Runtime.CompilerServices.ConditionalWeakTable<Prepared, CellField>()

    member _.Model = model
    member _.Elements = elements
    member _.Traces = traces

    /// Asks a question of one element.
    member _.With(e: int, ask: Prepared -> CellField -> 'T) : 'T =
        let prepared = elements.Prepare e

        lock prepared (fun () ->
            let field =
                fields.GetValue(
                    prepared,
                    fun _ -> prepared.Cell.Field(Arena 0, prepared.Outline.Gather traces, prepared.Response)
                )

            Arena.Scratch.Scope(fun () -> ask prepared field))

    /// The wanted ones of this process's elements inside the body.
    member _.Inside(work: Work, wanted: int -> bool) : int[] =
        model.Chosen(work, fun e -> not (model.Extent e).IsExterior && wanted e)

    /// Visits some of this process's elements one by one; see `Stiffness.sweep`.
    member _.Sweep
        (work: Work, chosen: int[], begins: unit -> 'S, visit: 'S -> Outline -> int -> ILocalCell -> CellField -> unit)
        : 'S[] =
        Stiffness.sweep work model elements.Stiffness chosen begins (fun state outline e cell arena ->
            visit state outline e cell (cell.Field(arena, outline.Gather traces, elements.Responses[e])))

    /// The element that holds a point, and the place in it.
    member _.Locate(point: Point) : (int * Place) option =
        let placeIn (e: int) = Location.inSectors mesh (model.FacetsOf(e).ToArray()) model.Places[e] point

        match (if point.IsFinite then locator.Value.Find point else -1) with
        | -1 ->
            model.ExteriorElement
            |> Option.map (fun e -> e, placeIn e)
            |> Option.filter (fun (_, (place, miss)) -> miss < 1e-6 && place.Xi > 0.999)
            |> Option.map (fun (e, (place, _)) -> e, place)
        | cell -> Some(model.ElementOf cell, fst (placeIn (model.ElementOf cell)))

    /// Each component's value, gradient and flux at a point, and Poisson's ratio there.
    member this.At(point: Point) : (float[] * Point[] * Point[] * float) option =
        this.Locate point
        |> Option.map (fun (e, place) ->
            this.With(
                e,
                fun prepared field ->
                    let outline = prepared.Outline
                    let values, gradients = Sampling.at outline (model.Extent e) field place

                    values,
                    gradients,
                    Array.init model.Components (fun c ->
                        (outline.Modulus * outline.Share place.Sector)
                        * outline.Medium(place.Sector).Flux(c, gradients)),
                    outline.Medium(place.Sector).Poisson
            ))

    /// The exact balance of an open element, in physical units.
    member this.Balance(e: int) : Balance =
        this.With(
            e,
            fun prepared _ ->
                let unit, scale =
                    (prepared.Cell :?> Interior)
                        .Balance(Arena.Scratch, prepared.Outline.Gather traces, prepared.Response.Value),
                    prepared.Outline.Scale

                { Energy = scale * unit.Energy
                  AtFacets = Array.map ((*) scale) unit.AtFacets
                  AtSides = Array.map ((*) scale) unit.AtSides }
        )
