namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// The flat cracks of a solid at one step of growth.
[<NoEquality; NoComparison>]
type internal GrownCracks = { Cracks: Crack list; Solution: Solution }

/// What a step did at one point of a front: the share of its length by which K said to advance, and the one that was taken.
[<Struct; NoEquality; NoComparison>]
type private Taken = { At: Point; Told: float; Used: float }

/// Lets flat cracks grow in their planes, with each point of a front advancing by its own K.
module internal FrontGrowth =
    /// Why some fronts cannot grow on.
    let private obstacle (reversal: float) (solution: Solution) : string option =
        let shear (front: CrackFront) =
            let size (pick: FrontPoint -> float) =
                sqrt (front.Points |> List.averageBy (fun own -> (FrontAdvance.opening reversal own * pick own) ** 2.0))

            let greatest = solution.CrackFronts |> List.collect _.Points |> List.map _.Equivalent |> List.max
            size _.K2 + 0.7 * size _.K3 > 0.25 * max (size _.K1) (0.3 * greatest)

        solution.CrackFronts
        |> List.tryPick (fun front ->
            let place = $"the front through {front.Middle.Show 3}"

            if front.Crack.IsNone then
                Some $"{place} belongs to a slit of the mesh, and only cracks that are given as such can grow"
            elif front.Reason.IsSome then
                Some $"{place} has no K, since {front.Reason.Value}"
            elif shear front then
                Some $"{place} is loaded in shear by over a quarter of its K1, so it would turn out of its plane"
            else
                None)
        |> Option.orElse (if solution.CrackFronts.IsEmpty then Some "no crack has a front with a K" else None)

    /// How far the body goes on from a point.
    let private roomAhead (isInBody: Point -> bool) (least: float) (sample: FrontSample) : float =
        let isIn (length: float) = isInBody (sample.At + length * sample.Ahead)
        let outside = Seq.initInfinite (fun k -> least * pown 1.3 k) |> Seq.find (isIn >> not)
        0.88 * outside

    /// The first stage.
    let start (settings: Settings) (plan: GrowthPlan) (problem: Problem) : GrowthStage<GrownCracks> =
        let exponent, reversal = plan.Law |> Option.fold (fun _ law -> law.M) 1.0, plan.Reversal

        let locator, outlines =
            Locator.Of problem.Mesh, problem.Cracks |> List.mapi CrackOutlines.create |> List.map fst

        let isInBody (at: Point) = locator.Find at >= 0

        let solve (step: int) (cracks: Crack list) =
            let own = { settings with Progress = fun stage -> settings.Progress($"crack step {step}: " + stage) }
            { Cracks = cracks; Solution = Adaptive.solveFronts own { problem with Cracks = cracks } }

        let rec stageOf (step: int) (last: (Taken[] * float) option) (cracks: GrownCracks) =
            let mesh = cracks.Solution.Approximation.Given.Mesh
            let chains = FrontAdvance.chains (100.0 * mesh.Slack) reversal cracks.Solution.CrackFronts
            let samples = chains |> Array.collect _.Samples

            let facets =
                mesh.Naming.Cracks
                |> List.map (fun (tag, _) -> Indices.where mesh.FacetCount (fun f -> mesh.Tags[f] = tag))

            let areas =
                facets
                |> List.mapi (fun k own ->
                    let normal = outlines[k].Plane.Normal

                    let up, down =
                        own
                        |> Array.partition (fun f ->
                            mesh.OutwardFacet(f, mesh.CellAt f).Middle.Normal.Dot normal > 0.0)

                    max (Array.sumBy (Measures.facet mesh) up) (Array.sumBy (Measures.facet mesh) down))

            let scaleOf (k: int) =
                2.0 * areas[k] / (chains |> Array.sumBy (fun own -> if own.Crack = k then own.Length else 0.0))

            let scale = chains |> Array.map (_.Crack >> scaleOf) |> Array.min
            let rooms = samples |> Array.map (roomAhead isInBody (0.003 * scale))

            let mean (values: float[]) =
                (Array.map2 (fun (own: FrontSample) value -> own.Place.Weight * value) samples values |> Array.sum)
                / (samples |> Array.sumBy _.Place.Weight)

            let earlier =
                last
                |> Option.map (fun (taken, _) ->
                    samples |> Array.map (fun own -> taken |> Array.minBy (fun other -> (other.At - own.At).Length)))

            // Where a ligament is about to break, K is huge for a few cycles. That must not hold the rest back.
            let capped (shares: float[]) =
                let most = min (Array.max shares) (3.0 * mean shares)
                shares |> Array.map (fun own -> min 1.0 (own / most))

            let byChain (values: float[]) =
                let starts = chains |> Array.scan (fun sum own -> sum + own.Samples.Length) 0
                Array.init chains.Length (fun i -> values[starts[i] .. starts[i + 1] - 1])

            let eachChain (change: FrontChain -> float[] -> float[]) (values: float[]) =
                Array.concat (Array.map2 change chains (byChain values))

            // A bulge of a front lowers its own K by half its wave number times its height (Rice, 1985), which makes plain
            // steps unstable. Damping the change from the last step by that much keeps Adams and Bashforth's second order.
            let advance (given: float[]) (length: float) =
                let told = capped given

                let damped (chain: FrontChain) =
                    FrontAdvance.filtered chain (fun wave ->
                        1.0 / (1.0 + 0.5 * exponent * length * max 0.0 (wave - 2.0 / scaleOf chain.Crack)))

                let smooth (chain: FrontChain) =
                    FrontAdvance.filtered chain (fun wave ->
                        1.0 / (1.0 + pown (wave * min (0.13 * scaleOf chain.Crack) (0.04 * chain.Length)) 6))

                let wanted =
                    match earlier, last with
                    | Some before, Some(_, previous) ->
                        let ahead =
                            Array.map2
                                (fun now (own: Taken) ->
                                    now + 0.5 * min 2.0 (length / previous) * (now - own.Told) - own.Used)
                                told
                                before

                        Array.map2 (fun (own: Taken) change -> own.Used + change) before (eachChain damped ahead)
                    | _ -> eachChain damped told
                    |> eachChain smooth

                let used = wanted |> Array.map (fun own -> max 0.0 own / Array.max wanted)
                let steps = Array.map ((*) length) used

                let curveOf (chain: FrontChain) =
                    FrontAdvance.curveOf isInBody outlines[chain.Crack].Plane (scaleOf chain.Crack) chain

                let curves = Array.map2 curveOf chains (byChain steps)

                let grown (k: int) (crack: Crack) =
                    let own =
                        Array.zip chains curves |> Array.filter (fun (chain, _) -> chain.Crack = k) |> Array.choose snd

                    let box =
                        Array.append
                            (facets[k] |> Array.map (mesh.Facet >> Facet.box))
                            (own |> Array.map (_.Samples >> Box.Around))
                        |> Array.reduce _.Joined

                    { crack with Form = CrackForm.Grown { outlines[k] with Curves = own; Grown = box.Grown length } }

                if Array.exists Option.isNone curves then
                    Error { End = GrowthEnd.Through; Cause = "a front would leave the body" }
                else
                    GrowthSteps.attempt (fun () ->
                        let next = solve (step + 1) (List.mapi grown cracks.Cracks)

                        let taken =
                            Array.init samples.Length (fun i ->
                                { At = samples[i].At + steps[i] * samples[i].Ahead; Told = told[i]; Used = used[i] })

                        match obstacle reversal next.Solution with
                        | Some cause -> Error { End = GrowthEnd.Unfinished; Cause = cause }
                        | None -> Ok(stageOf (step + 1) (Some(taken, length)) next))

            // What the last step took, against the mean of what K said before and after it.
            let stray (before: Taken[]) (length: float) =
                let now = capped (samples |> Array.map (fun own -> own.Place.K ** exponent))
                let misses = Array.map2 (fun share (own: Taken) -> 0.5 * (share + own.Told) - own.Used) now before
                sqrt (mean (misses |> Array.map (fun own -> (own - mean misses) ** 2.0))) * length / scale

            { Cracks = cracks
              Dimension = 3
              Places = samples |> Array.map _.Place
              Size = List.sum areas
              Scale = scale
              Stray =
                Option.map2 stray earlier (Option.map snd last)
                |> Option.filter System.Double.IsFinite
                |> Option.defaultValue 0.0
              Room = fun _ -> mean rooms
              Advance = advance }

        let first = solve 0 problem.Cracks

        match obstacle reversal first.Solution with
        | Some cause ->
            Code.CannotGrow.Fail
                $"The cracks cannot grow: {cause}. Flat cracks grow where their loads mostly open them, in a problem with an uncertainty."
        | None -> stageOf 0 None first
