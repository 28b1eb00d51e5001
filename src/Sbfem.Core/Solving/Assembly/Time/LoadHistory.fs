namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The loads at one time. The solution is u = û + g + r, where the supports allow û, g are the prescribed traces, and r is
/// the static particular solution of the open cells to what acts on them. With y = M û + `Content`, the equations on the free
/// unknowns are y′ + K û = `Drive` in diffusion, and the same with y″ in elasticity.
[<NoEquality; NoComparison>]
type internal LoadSample =
    {
        /// The loads less K g.
        Drive: float[]
        /// M (g + r)
        Content: float[]
        /// g
        Held: float[]
        /// In one entry, the total of the sources and the fluxes.
        Supply: float[]
    }

    static member Zero(size: int) : LoadSample =
        { Drive = Array.zeroCreate size
          Content = Array.zeroCreate size
          Held = Array.zeroCreate size
          Supply = [| 0.0 |] }

    member sample.Parts: float[][] = [| sample.Drive; sample.Content; sample.Held; sample.Supply |]

    /// Σ weight × sample
    static member Sum(work: Work, terms: (float * LoadSample) list) : LoadSample =
        let sum = LoadSample.Zero (snd terms.Head).Drive.Length

        for weight, term in terms do
            Array.iter2 (Vectors.add work weight) term.Parts sum.Parts

        sum

module internal LoadSample =
    /// The static loads of a model, with the prescribed values meeting the ties.
    let loadsOf (dynamics: DynamicSystem) (loaded: DiscreteModel) : Loads =
        let loads = Loads.assemble dynamics.Work loaded dynamics.Stiffness
        Ties.meet dynamics.Supports.Ties loaded loads.Prescribed.Values
        loads

    /// Adds an open cell's part of M r. Its matrix takes the value at the centre in the place of those at the rim.
    let private addOpen (dynamics: DynamicSystem) (loads: Loads) (e: int) (content: float[]) : unit =
        let model, own, particular =
            dynamics.Model, dynamics.Mass.Open[e - dynamics.Model.Mesh.CellCount], loads.Particulars[e].Value

        let dofs = dynamics.Mass.System.Dofs.Copy e

        let products =
            if particular.Loading.Forces.Rows = 0 then
                Array.zeroCreate dofs.Length
            else
                lock own (fun () -> own.Mass.Against particular)

        for i in own.Mass.Held do
            Dense.add
                (particular.Loading.Base[i % model.Components] - loads.Prescribed.Values[dofs[i]])
                (own.Mass.Matrix.RowRange(i, 1))
                (Mat.OfRow products)

        dofs |> Array.iteri (fun i dof -> content[dof] <- content[dof] + dynamics.Mass.System.Scales[e] * products[i])

    let create (dynamics: DynamicSystem) (loaded: DiscreteModel) : LoadSample * Diagnostic list =
        let loads, sample = loadsOf dynamics loaded, LoadSample.Zero dynamics.Size

        let forces, atPoints =
            dynamics.Unheld.Forces(loads.Prescribed).AtNodes, PointTerms.find loaded |> Array.collect _.Loads

        Bulk.each dynamics.Work loaded.Size (fun i -> sample.Drive[i] <- loads.Vector[i] - forces[i])
        BubbleLoads.write dynamics loaded loads.Particulars sample.Drive
        loads.Prescribed.Values.CopyTo(sample.Held, 0)
        let whole, opened = loaded.Mesh.Whole, loaded.SingularElements |> Array.map fst |> Array.filter loaded.Owns
        opened |> Array.iter (fun e -> addOpen dynamics loads e sample.Content)
        if whole.Any(opened.Length > 0) then loaded.Nodes.Sum sample.Content

        if whole.Any(Array.exists ((<>) 0.0) loads.Prescribed.Values) then
            Vectors.add dynamics.Work 1.0 (dynamics.InertiaOf sample.Held) sample.Content

        sample.Supply[0] <- loads.SourceTotals[0] + loads.OnFacets.Applied[0] + whole.Total(Array.sumBy snd atPoints)
        sample, loads.Warnings

/// The loads of a model at any time. What is a function of time times a shape is assembled once, and only the rest at
/// each time. `within` narrows the loads to some of them.
[<Sealed>]
type internal LoadHistory(dynamics: DynamicSystem, within: (Field -> Field) -> LoadChange) =
    let model, work, zero, warnings = dynamics.Model, dynamics.Work, Field.Constant 0.0, ResizeArray<Diagnostic>()

    let variations =
        [ for field in LoadChange.fieldsOf (LoadChange.apply (within id) model.Setup.Problem) do
              yield! TimeField.find field |> Option.toList ]

    let caseOf (pick: Field -> Field) : DiscreteModel = model.With(model.Setup.WithLoads(within pick))

    let assemble (isChecked: bool) (loaded: DiscreteModel) : LoadSample =
        let sample, notes = LoadSample.create dynamics loaded
        warnings.AddRange(List.except warnings (notes @ (if isChecked then Loads.unresolved work loaded else [])))
        sample

    let steady = assemble true (caseOf (fun field -> if (TimeField.find field).IsSome then zero else field))

    /// Each function of time, with the sum of the shapes that it multiplies. Parts that are all zero are empty.
    let patterns: (TimeFunction * float[][]) list =
        let shapesOf (timeFunction: TimeFunction) (field: Field) =
            TimeField.find field
            |> Option.bind _.Terms
            |> Option.defaultValue []
            |> List.filter (fun (own, _) -> own.Key.Equals timeFunction.Key)

        let ofTimeFunction (timeFunction: TimeFunction) =
            let most =
                variations
                |> List.map (fun variation -> (shapesOf timeFunction (Field.Timed variation)).Length)
                |> List.max

            let part (i: int) =
                1.0, assemble true (caseOf (shapesOf timeFunction >> List.tryItem i >> Option.fold (fun _ -> snd) zero))

            timeFunction,
            LoadSample.Sum(work, List.init most part).Parts
            |> Array.map (fun own -> if Array.exists ((<>) 0.0) own then own else [||])

        variations
        |> List.choose _.Terms
        |> List.concat
        |> List.map fst
        |> List.distinctBy _.Key
        |> List.map ofTimeFunction

    let hasRest = variations |> List.exists _.Terms.IsNone
    let latest = Queue<float * LoadSample>()

    let restAt (time: float) : LoadSample =
        let pick (field: Field) =
            TimeField.find field |> Option.filter _.Terms.IsNone |> Option.fold (fun _ timed -> timed.At time) zero

        assemble (latest.Count = 0) (caseOf pick)

    let compute (time: float) : LoadSample =
        let rest = if hasRest then (restAt time).Parts else [||]

        let sum (p: int) (own: float[]) =
            let terms =
                [ for timeFunction, parts in patterns do
                      if parts[p].Length > 0 then timeFunction.At time, parts[p] ]
                @ (if hasRest then [ 1.0, rest[p] ] else [])

            if terms |> List.exists (fst >> System.Double.IsFinite >> not) then
                Code.NotFinite.Fail "A load or a boundary value is not finite. It must be so at all times."

            let found = if terms.IsEmpty then own else Array.copy own
            terms |> List.iter (fun (weight, part) -> Vectors.add work weight part found)
            found

        let parts = Array.mapi sum steady.Parts
        { Drive = parts[0]; Content = parts[1]; Held = parts[2]; Supply = parts[3] }

    member _.Warnings: Diagnostic list = List.ofSeq warnings

    /// Whether g and r stay as they are.
    member val IsContentSteady: bool = not hasRest && patterns |> List.forall (fun (_, parts) -> parts[1].Length = 0)

    /// The loads at a time, which must not be changed.
    member _.At(time: float) : LoadSample =
        match latest |> Seq.tryFind (fun (own, _) -> own = time) with
        | _ when variations.IsEmpty -> steady
        | Some(_, known) -> known
        | None ->
            let sample = Fail.within $"At t = {Show.number time}" (fun () -> compute time)
            latest.Enqueue((time, sample))
            if latest.Count > 2 then latest.Dequeue() |> ignore
            sample
