namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A force and its moment about the origin. In diffusion, the force's first component is a flux.
[<Struct; NoEquality; NoComparison>]
type internal Resultant =
    { Force: Point
      Moment: Point }

    static member Zero: Resultant = { Force = Point.Zero; Moment = Point.Zero }
    static member Of(at: Point, force: Point) : Resultant = { Force = force; Moment = at.Cross force }

    static member Sum(all: Resultant seq) : Resultant =
        all
        |> Seq.fold (fun sum own -> { Force = sum.Force + own.Force; Moment = sum.Moment + own.Moment }) Resultant.Zero

    member own.Reversed: Resultant = { Force = -own.Force; Moment = -own.Moment }
    member own.About(point: Point) : Point = own.Moment - point.Cross own.Force

/// The resultants of loads that are known beforehand, for the whole thickness or turn.
module internal Resultants =
    /// Of some conditions for each component, by a rule of points, outward unit normals and areas on a facet.
    let onRule
        (setup: Setup)
        (f: int)
        (partsOf: int -> ComponentCondition list)
        (points: Point[], normals: Point[], areas: float[])
        : Resultant =
        Array.init setup.Components (fun c ->
            match setup.LoadOf(List.filter _.IsGiven (partsOf c), f, c, points, normals) with
            | Some values ->
                Array.init points.Length (fun q ->
                    Resultant.Of(points[q], (setup.Breadth * areas[q] * values[q]) * Point.Axis c))
                |> Resultant.Sum
            | None -> Resultant.Zero)
        |> Resultant.Sum

    /// On whole facets, with the rules that the solve takes.
    let onFacets (setup: Setup) (partsOf: int -> int -> ComponentCondition list) (facets: int[]) : Resultant =
        let loaded = facets |> Array.filter (setup.Conditions >> Array.exists _.IsGiven)

        let ruleOn, _ =
            FacetPanels.rules Work.Serial setup (fun own -> if own.IsGiven then own.VaryingFields else []) loaded

        loaded
        |> Seq.map (fun f ->
            let rule = ruleOn f in onRule setup f (partsOf f) (rule.Points, rule.Normals, rule.Weights))
        |> Resultant.Sum

    /// Of all loads on whole facets.
    let ofLoads (setup: Setup) (facets: int[]) : Resultant =
        onFacets setup (fun f c -> setup.Condition(f, c).Parts) facets

    let isLoad (setup: Setup) (entry: int) : bool = setup.Problem.Boundaries[entry].Condition.IsLoad

    /// Of one entry's load, over the whole body.
    let ofEntry (setup: Setup) (entry: int) : Resultant =
        let own =
            onFacets
                setup
                (fun f c -> setup.PartsOf(entry, f, c))
                (Array.filter setup.Mesh.OwnsFacet (setup.Governed entry))

        let sums = Array.append (own.Force.ToArray 3) (own.Moment.ToArray 3)
        setup.Mesh.Whole.Sum sums
        { Force = Point.Of sums[..2]; Moment = Point.Of sums[3..] }

    /// Of what holds a rigid entry.
    let ofHolds (states: RigidState[]) (entry: int) : Resultant =
        states
        |> Seq.filter (fun own -> own.Entry = entry)
        |> Seq.map (fun own -> { Force = own.Force; Moment = own.At.Cross own.Force + own.Couple })
        |> Resultant.Sum

    /// The force of those on some facets, which share it by their areas.
    let heldThrough (setup: Setup) (states: RigidState[]) (counts: int -> int -> bool) (c: int) : float =
        states
        |> Array.sumBy (fun own ->
            let all, area = setup.Governed own.Entry, Array.sumBy (Measures.facet setup.Mesh)
            own.Force[c] * area (all |> Array.filter (fun f -> counts f c)) / area all)

    /// An entry's total. `ofFacets` gives that of its facets, which is the same unless other loads share them.
    let totalOf (setup: Setup) (states: RigidState[]) (entry: int) (ofFacets: float list) : float list =
        if
            setup.Mesh.Whole.Any(setup.Governed entry |> Array.exists (setup.Conditions >> Array.exists _.IsSeveral))
            && isLoad setup entry
        then
            List.ofArray (((ofEntry setup entry).Force + (ofHolds states entry).Force).ToArray setup.Components)
        else
            ofFacets

    /// Of a cell's source, by a rule of points and volumes.
    let inRule (setup: Setup) (cell: int) (rule: unit -> (Point * float)[]) : Resultant =
        match setup.Source cell with
        | None -> Resultant.Zero
        | Some density ->
            let points, volumes = Array.unzip (rule ())
            let values = Mat(setup.Components, points.Length)
            if points.Length > 0 then density points values

            Array.init points.Length (fun q ->
                Resultant.Of(
                    points[q],
                    (setup.Breadth * volumes[q]) * Point.Of(Array.init setup.Components (fun c -> values[c, q]))
                ))
            |> Resultant.Sum

    let inCells (setup: Setup) (cells: int[]) : Resultant =
        let ruleFor (cell: int) () =
            let isCurved =
                setup.Mesh.Bulges.Length > 0
                && setup.Mesh.FacetsOf.Copy cell |> Array.exists (fun f -> setup.Mesh.Facet(f).IsCurved)

            Measures.ruleInCell
                setup.Mesh
                (Gauss.legendre (if setup.Materials.HasConstantSource cell && not isCurved then 3 else 3 + setup.Order))
                cell

        cells |> Seq.map (fun cell -> inRule setup cell (ruleFor cell)) |> Resultant.Sum

    /// None once the solve has given back the functions of the sources.
    let ifKnown (compute: unit -> 'T) : 'T option = Outcome.attempt compute |> Result.toOption
