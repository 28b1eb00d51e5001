namespace Sbfem.Core

open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// What passes through part of the boundary.
[<NoEquality; NoComparison>]
type BoundaryTotal =
    {
        /// The length or area of the facets.
        Measure: float
        /// The flux into the body, or the components of the force on it.
        Total: float list
    }

/// The energy of a solution, and what passes through its boundary.
[<NoEquality; NoComparison>]
type internal Totals =
    {
        /// The energy without the factor `Setup.Breadth`.
        Energy: float
        /// The total of each point entry.
        Points: BoundaryTotal list
        /// The same with their moments, as far as this part has those.
        AtPoints: Resultant list
        Reactions: Reactions
        Exchanges: Exchange[]
        Contact: ContactState option
        /// One for each boundary entry, over the facets that it still governs.
        Boundaries: Lazy<BoundaryTotal list>
    }

module internal Totals =
    /// The energy and A u - loads, both without the unbounded medium. The second overwrites `forces.AtNodes`.
    let private energyAndResidual
        (work: Work)
        (solution: DiscreteFunction)
        (equations: Equations)
        (loads: Loads)
        (forces: Forces)
        : float * float[] =
        let model, elements, residual = solution.Model, solution.Elements, forces.AtNodes

        let loaded, patches =
            model.Chosen(work, CellLoads.isLoaded model) |> Array.partition (fun e -> e < model.Mesh.CellCount)

        let energy = [| loaded |> Array.sumBy (fun e -> elements.Matrices.Scales[e] * elements.Particulars.Energy e) |]

        let changes = if not model.Whole.IsDivided then residual else Array.zeroCreate model.Size

        // The equations know nothing of the flux at the rim of a held side face, and they do count the exterior.
        for e in patches do
            let dofs, scale, vector =
                model.Dofs.Copy e, elements.Matrices.Scales[e], elements.Particulars[e].Value.Vector

            let add (i: int) (force: float) = changes[dofs[i]] <- changes[dofs[i]] + force

            if (model.Extent e).IsOpen then
                let own, held = solution.Balance e, model.Setup.HeldIn(elements.Prepare(e).Outline, model.Patch e)
                Indices.where held.Length (Array.get held) |> Array.iter (fun i -> add i own.AtFacets[i])

                for slide in model.Setup.SlidesIn(elements.Prepare(e).Outline, model.Patch e) do
                    add slide.Bound own.AtFacets[slide.Bound]
                    add slide.Moving (-slide.Ratio * own.AtFacets[slide.Bound])

                energy[0] <- energy[0] + own.Energy
            else
                equations.ForcesOf(solution.Traces, e) |> Array.iteri (fun i force -> add i (scale * vector[i] - force))

        model.Whole.Sum energy

        if model.Whole.IsDivided then
            model.Nodes.Sum changes
            Vectors.add work 1.0 changes residual

        Vectors.add work -1.0 loads.Vector residual
        forces.CellEnergy + energy[0], residual

    /// `counts facet c` says whether a component of a facet is wanted.
    let through (reactions: Reactions) (mesh: Mesh) (facets: int[]) (counts: int -> int -> bool) : BoundaryTotal =
        let model = reactions.Model

        let measure =
            facets |> Array.filter model.OwnsFacet |> Array.sumBy (Revolution.surface model.Setup.Problem mesh)

        let sums = Array.append [| measure |] (reactions.Through(facets, counts))
        mesh.Whole.Sum sums
        { Measure = sums[0]; Total = [ for part in sums[1..] -> model.Setup.Breadth * part ] }

    /// A total with some of the exchanges added.
    let withExchanges
        (setup: Setup)
        (exchanges: Exchange[])
        (counts: Exchange -> bool)
        (total: BoundaryTotal)
        : BoundaryTotal =
        let more = Exchange.total counts exchanges
        { total with Total = total.Total |> List.mapi (fun c part -> part + setup.Breadth * more[c]) }

    /// Through facets that a user has selected, which may be a section.
    let selected (totals: Totals) (chosen: int[]) : BoundaryTotal =
        let model = totals.Reactions.Model

        let totalOf (facets: int[]) =
            through totals.Reactions model.Mesh facets (fun _ _ -> true)
            |> withExchanges model.Setup totals.Exchanges (Exchange.onFacets facets)

        let facets =
            chosen |> Array.filter (fun f -> not (model.Setup.IsAxisymmetric && Revolution.isOnAxis model.Mesh f))

        if Sections.areSection model.Mesh (fun f -> model.Setup.ConditionSetOf f >= 0) facets then
            let local () =
                (model.Setup.Breadth * SectionTotals(totals.Reactions.Function, facets).Total).ToArray model.Components

            // The hoop stress takes part in the balance along the radius.
            { totalOf facets with
                Total =
                    match FreeBody.across model.Setup (totalOf >> _.Total, List.map _.Total totals.Points) facets with
                    | Some balanced when model.Setup.HasHoop -> local().[0] :: balanced.Tail
                    | Some balanced -> balanced
                    | None -> List.ofArray (local ()) }
        else
            totalOf facets

    /// What each point entry brings in. The reactions of its supports are taken out of the residual.
    let private atPoints (model: DiscreteModel) (ties: Ties) (residual: float[]) : (BoundaryTotal * Point) list =
        let c, terms = model.Components, PointTerms.find model
        let sliding = lazy (Map [ for own in ties.Sliding -> own.Node, own ])

        let reaction (dof: int, _: float) =
            dof, residual[dof] - (Ties.reactionAt (sliding.Value.TryFind(dof / c)) c residual)[dof % c]

        let reactions = terms |> Array.map (_.Held >> Array.map reaction)

        for dof, force in Array.concat reactions do
            residual[dof] <- residual[dof] - force

        let positions = lazy (model.Space.Positions())

        let momentOf (forces: (int * float)[]) =
            forces
            |> Array.sumBy (fun (dof, force) ->
                positions.Value[dof / c].Cross(model.Setup.Breadth * force * Point.Axis(dof % c)))

        [ for entry, term, own in Seq.zip3 model.Setup.Problem.Points terms reactions ->
              match entry.Action with
              | PointAction.Load total ->
                  { Measure = 0.0; Total = [ for part in total -> Field.valueAt part Point.Zero ] }, momentOf term.Loads
              | PointAction.Support _ ->
                  { Measure = 0.0
                    Total =
                      List.init c (fun a ->
                          model.Setup.Breadth
                          * model.Mesh.Whole.Total(
                              own
                              |> Array.sumBy (fun (dof, force) ->
                                  if dof % c = a && model.Nodes.CountsDof dof then force else 0.0)
                          )) },
                  momentOf own ]

    /// The point entries that carry more than round-off.
    let activePoints (model: DiscreteModel) (totals: Totals) : int[] =
        let flow =
            sqrt (abs totals.Energy * model.GlobalCounts.Softest * pown model.Mesh.Extent.Diameter (model.Mesh.Dim - 2))

        let all = Array.ofList totals.Points
        Indices.where all.Length (fun i -> List.sumBy abs all[i].Total > 1e-6 * flow * model.Setup.Breadth)

    /// A point has no stiffness, so supports there that carry more than statics asks of them give way as the mesh is refined.
    let pointWarnings (setup: Setup) (active: int seq) : Diagnostic list =
        let problem, words = setup.Problem, setup.Physics.Words

        [ for i in active |> Seq.filter (fun i -> problem.Points[i].Action.IsSupport) |> Seq.truncate 1 ->
              Code.PointSupport.At(problem.PointName i).Warn
                  $"This support carries a {words.Flux} on no area. The {words.Value} of the body relative to it grows as the mesh is refined, and so does not converge; nor does a reaction that balance alone does not decide. For those, hold some facets." ]

    let requireFinite (energy: float) : unit =
        if not (System.Double.IsFinite energy) then
            Code.NotFinite.Fail
                "The solution is too large for double precision. Choose units that bring the loads and the materials nearer to 1."

    /// From the energy and the forces that the supports must give, which are used up.
    let ofResidual
        (ties: Ties, stiffness: Stiffness)
        (loads: Loads)
        (solution: DiscreteFunction)
        (energy: float, residual: float[])
        : Totals =
        let setup = solution.Model.Setup

        requireFinite energy
        let rigid = ties.Rigid |> Array.collect (fun (body, _) -> body.Settle(solution.Traces.Values, residual))
        let points = atPoints solution.Model ties residual
        let reactions = Reactions(solution, stiffness.Convection, loads.OnFacets.Totals, residual, rigid)

        let ofEntry (entry: int) =
            let found = through reactions setup.Mesh (setup.Governed entry) (fun f c -> setup.EntryAt(f, c) = entry)

            { found with Total = Resultants.totalOf setup rigid entry found.Total }
            |> withExchanges setup loads.Exchanges (Exchange.ofEntry entry)

        { Energy = energy
          Points = List.map fst points
          AtPoints = [ for own, moment in points -> { Force = Point.Of(Array.ofList own.Total); Moment = moment } ]
          Reactions = reactions
          Exchanges = loads.Exchanges
          Contact = None
          Boundaries = lazy (List.init setup.Problem.Boundaries.Length ofEntry) }

    /// `forces` is A u, and is used up.
    let compute
        (work: Work)
        (equations: Equations)
        (loads: Loads)
        (solution: DiscreteFunction)
        (forces: Forces)
        : Totals =
        let model, (energy, residual) = solution.Model, energyAndResidual work solution equations loads forces

        if model.Setup.HasSeams then
            let tied =
                model.Setup.FacetsWithConditions
                |> Array.filter (fun f -> model.Setup.Condition(f, 0).IsTied && model.Space.Carries f)

            let supported = Constraints.Held model
            tied |> Array.collect model.DofsOn |> Array.iter (fun dof -> supported[dof] <- true)
            Folding.toSupports model (Array.get supported) residual

        ofResidual (equations.Constraints.Ties, equations.Stiffness) loads solution (energy, residual)
