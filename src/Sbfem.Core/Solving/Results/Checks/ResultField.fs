namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// One discrete solution, as moments, means, sections and walls read it. An estimate has one for each of its orders.
type internal IResultField =
    /// The problem on cells whose facets have the totals below, and on those within which the function is smooth.
    abstract Setup: Setup
    abstract Fine: Setup
    /// A little beyond a curved boundary, the function is continued.
    abstract StateAt: Point -> PointValue option
    abstract TotalOf: entry: int -> float list
    /// About the origin, for an entry that is no load.
    abstract MomentOf: entry: int -> Point
    /// Of the value or the displacement, over the facets that an entry governs.
    abstract MeanOf: entry: int -> Point
    /// What each point entry brings in.
    abstract PointTotals: Resultant list
    abstract Rigid: RigidState[]
    /// The area of a contact, and the flux through it.
    abstract Through: contact: int -> float * float
    /// The pressures of contact, and the solution at a place on one of their sides.
    abstract Contact: (ContactState * (int -> Point -> PointValue)) option

/// That of a solution on S-elements.
[<Sealed>]
type internal ScaledField(data: SolutionData) =
    let solution, model = data.Function, data.Function.Model
    let setup, mesh = model.Setup, model.Mesh

    let joints = lazy (snd (JointTerms.ofModel Work.Serial model))

    /// The integral of the function over a facet, and the facet's measure.
    let integralOn (f: int) : Point * float =
        let rule = FacetRule.create mesh model.Space.Order f
        let weights = setup.Weighted(rule.Points, Array.create rule.Points.Length 1.0)
        let atNode (node: int) = Point.Of(Array.sub solution.Traces.Values (node * model.Components) model.Components)

        let inside (at: Point) =
            solution.At(at + 1e-9 * (mesh.Centres[mesh.CellAt f] - at))
            |> Option.fold (fun _ own -> Point.Of own.Values) Point.Zero

        (if model.Space.Carries f then
             Array.map2 (fun (share: float) node -> share * atNode node) (rule.Moments weights) (model.Space.Nodes f)
         else
             Array.map3 (fun (weight: float) area at -> (weight * area) * inside at) weights rule.Weights rule.Points)
        |> Array.sum,
        Array.sum (Array.map2 (*) weights rule.Weights)

    interface IResultField with
        member _.Setup = setup
        member _.Fine = setup

        member _.StateAt point =
            solution.At point
            |> Option.orElseWith (fun () -> if mesh.Bulges.Length > 0 then solution.Beside(point, 0.01) else None)

        member _.TotalOf entry = data.Totals.Boundaries.Value[entry].Total
        member _.PointTotals = data.Totals.AtPoints
        member _.Rigid = data.Totals.Reactions.Rigid
        member _.Through contact = JointTerms.through setup joints.Value solution.Traces.Values contact

        member _.Contact =
            let onSide (state: ContactState) (side: int) (place: Point) =
                let f = state.Sides[side].Facet
                let e = model.ElementOf(mesh.CellAt f)

                let own =
                    { Sector = System.Array.IndexOf(model.FacetsOf(e).ToArray(), f)
                      Eta = place
                      Xi = 1.0 - ContactState.Depth }

                solution.At(model.PointOf(e, own), e, own)

            data.Totals.Contact |> Option.map (fun state -> state, onSide state)

        member _.MomentOf entry =
            let exchanged = data.Totals.Exchanges |> Array.filter (Exchange.ofEntry entry) |> Array.sumBy _.Moment

            let sums =
                (setup.Breadth
                 * (data.Totals.Reactions.Moment(setup.Governed entry, fun f c -> setup.EntryAt(f, c) = entry)
                    + exchanged))
                    .ToArray
                    3

            mesh.Whole.Sum sums
            Point.Of sums

        member _.MeanOf entry =
            let parts = setup.Governed entry |> Array.filter model.OwnsFacet |> Array.map integralOn
            let sums = Array.append ((Array.sumBy fst parts).ToArray 3) [| Array.sumBy snd parts |]
            mesh.Whole.Sum sums
            Point.Of sums[..2] / sums[3]
