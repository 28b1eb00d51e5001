namespace Sbfem.Core

open Sbfem.Core.Model
open Sbfem.Core.Solving

/// A number or a vector of a solution.
[<NoEquality; NoComparison>]
type Measured =
    {
        /// Its components.
        Values: float list
        /// How far any of them may be off, if the solution has an estimate.
        Uncertainty: float option
    }

/// What passes through a `Section` or a `Contact`.
[<NoEquality; NoComparison>]
type SectionTotal =
    {
        /// The area of the cut, with the thickness or the turn of a plane mesh.
        Measure: float
        /// The flux along the normal; or the force that the side toward the normal puts on the other.
        Total: Measured
        /// The moment of that force about the section's point, which in the plane is one number. A body of revolution has none.
        Moment: Measured option
    }

/// What passes between two parts, or from a support that only pushes.
[<NoEquality; NoComparison>]
type ContactResult =
    {
        /// The force of the first part on the second, or of the support on the body.
        Force: Measured
        /// The highest pressure. Beside a singular edge, where it has no bound, it is read where the structural stress is.
        MaxPressure: Measured
        /// Where that is, and the direction into one of the parts there; None if nothing touches.
        At: (Point * Point) option
        /// The area that touches, with the thickness or the turn of a plane mesh.
        Measure: Measured
    }

/// The stress along a line through a wall, as its mean and its linear part.
[<NoEquality; NoComparison>]
type WallStress =
    {
        /// The mean stress.
        Membrane: SymmetricTensor
        /// What the linear part adds at the start of the line, and takes away at its end.
        Bending: SymmetricTensor
        /// How far any component of either may be off, if the solution has an estimate.
        Uncertainty: float option
    }

/// The results in the cells of one material.
[<NoEquality; NoComparison>]
type MaterialResult =
    {
        /// Their area or volume.
        Measure: float
        /// The extremes of the value, or of the von Mises stress.
        Extremes: Extremes
        /// The material's strength over its highest stress, if it has both.
        SafetyFactor: Measured option
    }

/// How a rigid face has moved.
[<NoEquality; NoComparison>]
type FaceMotion =
    {
        /// The displacement at the boundary's `At`, or else at the centroid of its facets.
        Displacement: Measured
        /// In radians. In the plane it is one number.
        Rotation: Measured
    }

/// The results that a stress report takes from a solution. Each is found when it is first asked for.
[<Sealed>]
type internal Checks(found: IApproximation, estimate: IUncertainties option) =
    let problem, size = found.Problem, found.Problem.Mesh.Extent.Diameter
    let hasMoments = problem.Physics.IsElastic && not problem.IsAxisymmetric
    let turning (moment: Point) : float[] = if problem.Mesh.Dim = 2 then [| moment.Z |] else moment.ToArray 3

    /// All orders share the error of a plane that is moved off the facets, and that of the curves.
    let shared = if problem.Mesh.Bulges.Length > 0 then 1e-5 else 1e-7

    let measured (typical: float) (isSampled: bool) (read: IResultField -> float[]) : Measured =
        { Values = List.ofArray (read found.Field)
          Uncertainty = estimate |> Option.map (fun own -> own.OfNumbers(typical, isSampled, read) + shared * typical) }

    let typicalTotal () : float =
        PeakSearch.typical (found.Boundaries @ found.Points |> List.collect _.Total |> Array.ofList)

    let momentOf (entry: int) (boundary: Boundary) : Measured =
        let about = defaultArg boundary.At Point.Zero

        let read (field: IResultField) =
            if Resultants.isLoad field.Setup entry then
                turning (
                    Resultant.Sum([ Resultants.ofEntry field.Setup entry; Resultants.ofHolds field.Rigid entry ]).About
                        about
                )
            else
                turning (
                    { Force = Point.Of(Array.ofList (field.TotalOf entry)); Moment = field.MomentOf entry }.About about
                )

        // A pair of forces that balance has no total, and its moment is round-off of their size.
        let force = sqrt (abs found.Energy * Array.min found.Given.Materials.Modulus * pown size (problem.Mesh.Dim - 2))
        measured (size * max (typicalTotal ()) (1e-2 * force)) false read

    let sectionOf (section: Section) : SectionTotal =
        let laid = System.Collections.Concurrent.ConcurrentDictionary<Setup, PlaneSection>(HashIdentity.Reference)
        let on (setup: Setup) = laid.GetOrAdd(setup, fun own -> PlaneSection(own, section))

        let known =
            System.Collections.Concurrent.ConcurrentDictionary<IResultField, Resultant * bool>(HashIdentity.Reference)

        // The hoop stress takes part in the balance along the radius.
        let find (field: IResultField) =
            match (on field.Setup).Balanced field with
            | Some own when field.Setup.HasHoop ->
                { own with Force = Point(((on field.Fine).Integrated field).Force.X, own.Force.Y) }, false
            | Some own -> own, true
            | None -> (on field.Fine).Integrated field, false

        let resultant (field: IResultField) = fst (known.GetOrAdd(field, find))

        let isSampled, sign =
            not (snd (known.GetOrAdd(found.Field, find))), (if problem.Physics.IsElastic then 1.0 else -1.0)

        { Measure = (on found.Field.Setup).Measure
          Total =
            measured (typicalTotal ()) isSampled (fun field ->
                (sign * (resultant field).Force).ToArray found.Given.Components)
          Moment =
            if hasMoments then
                Some(
                    measured (size * typicalTotal ()) isSampled (fun field ->
                        turning ((resultant field).About section.Through))
                )
            else
                None }

    /// Membrane and bending stress are ∫ σ ds and 6 ∫ σ (½ - s) ds, for s from 0 to 1. The panels shrink toward the ends, where
    /// a weld or a corner may make the stress singular.
    let wallOf (first: Point, last: Point) : WallStress =
        let ends, rule =
            [| 0.0; 1e-4; 1e-3; 0.01; yield! Array.init 23 (fun i -> float (i + 1) / 24.0); 0.99; 0.999; 0.9999; 1.0 |],
            Gauss.legendre 4

        if not problem.Physics.IsElastic then
            Code.WrongPhysics.Fail "Only a stress can be linearised. Remove that from the line."

        if not ((last - first).Length > 0.0 && (last - first).IsFinite) then
            Code.InvalidValue.Fail "A line through a wall needs two different ends."

        problem.Mesh.RequireWhole "A line through a wall"

        let read (field: IResultField) =
            let partsAt (share: float, weight: float) =
                match field.StateAt(first + share * (last - first)) with
                | Some state ->
                    let t = snd state.State

                    [| for factor in [ weight; 6.0 * weight * (0.5 - share) ] do
                           yield! Array.map ((*) factor) [| t.Xx; t.Yy; t.Zz; t.Xy; t.Yz; t.Xz |] |]
                | None ->
                    Code.OutsideBody.Fail
                        $"The line from {first.Show problem.Mesh.Dim} leaves the body, as at {(first + share * (last - first)).Show problem.Mesh.Dim}. Let it run from one surface of the wall to the other."

            [| for a, b in Array.pairwise ends do
                   for at, weight in Array.zip rule.At rule.Weights -> partsAt (a + (b - a) * at, (b - a) * weight) |]
            |> Array.reduce (Array.map2 (+))

        let all = measured 0.0 true read
        let tensor (t: float list) = { Xx = t[0]; Yy = t[1]; Zz = t[2]; Xy = t[3]; Yz = t[4]; Xz = t[5] }
        { Membrane = tensor all.Values; Bending = tensor all.Values[6..]; Uncertainty = all.Uncertainty }

    let materialOf (entry: int) (material: Material) : MaterialResult =
        let setup, region = found.Given, found.Given.RegionOf entry
        let extremes = if region.IsSome then found.ExtremesIn entry else found.Extremes

        let factor (strength: float) (highest: Extreme) =
            { Values = [ strength / highest.Value ]
              Uncertainty =
                estimate
                |> Option.map (fun own ->
                    strength / max 0.0 (highest.Value - own.Of highest) - strength / highest.Value) }

        let volume (isIn: int -> bool) =
            Indices.where setup.Mesh.CellCount (fun cell -> isIn cell && setup.Mesh.OwnsCell cell)
            |> Array.sumBy (Revolution.volume { problem with Thickness = None } setup.Mesh)
            |> setup.Mesh.Whole.Total

        { Measure = region |> Option.fold (fun _ -> volume) (fst found.Measures)
          Extremes = extremes
          SafetyFactor = Option.map2 factor material.Strength extremes.Max }

    let spots = lazy (HotSpots(found.Given, Jumps.find found.Given, [||], []))

    let contactOf (presser: Presser) : ContactResult =
        let points, main = ContactPressure.candidates presser spots.Value found.Field, found.Field
        let values = Array.map (ContactPressure.at main) points
        let ranked = Array.zip points values |> Array.sortByDescending snd |> Array.map fst

        // The change at the highest point may be small by chance, so those of the next count too.
        let highest (field: IResultField) =
            let own = Array.map (ContactPressure.at field) (Array.truncate 24 ranked)
            Array.append [| Array.fold max 0.0 own |] (Array.map ((*) 0.5) own)

        let widened (more: float) (own: Measured) =
            { Values = [ own.Values.Head ]; Uncertainty = Option.map ((+) more) own.Uncertainty }

        // Curved faces that are meshed apart leave a ripple in the pressure, which both orders share.
        let rough =
            let isCurved (side: int) = side >= 0 && (fst main.Contact.Value).Sides[side].Shape.IsCurved

            let isApart (piece: ContactPiece) =
                isCurved piece.Slave && isCurved piece.Master && Array.max piece.Gaps > Array.min piece.Gaps

            if problem.Mesh.Dim = 3 && ranked.Length > 0 && isApart ranked[0].Piece then 0.02 else 0.0

        let sides = Array.tryHead ranked |> Option.fold (fun _ -> ContactPressure.onSides main) [ 0.0 ]

        { Force =
            measured (typicalTotal ()) false (fun field ->
                (ContactPressure.force presser field).ToArray problem.Mesh.Dim)
          MaxPressure =
            widened
                (0.25 * (List.max sides - List.min sides) + (ContactState.Depth + rough) * List.max sides)
                (measured 0.0 true highest)
          At = Array.tryHead ranked |> Option.map (fun point -> point.At, -point.Normal)
          Measure =
            widened
                (snd (ContactPressure.area presser main))
                (measured 0.0 true (fun field -> [| fst (ContactPressure.area presser field) |])) }

    /// For each contact in elasticity.
    member val Pressed: Lazy<ContactResult list> =
        lazy
            (if problem.Physics.IsElastic then
                 List.init problem.Contacts.Length (Presser.Part >> contactOf)
             else
                 [])

    /// For each boundary entry that only pushes.
    member val Pushed: Lazy<ContactResult option list> =
        lazy
            (problem.Boundaries
             |> List.mapi (fun i own -> if own.Condition.OnlyPushes then Some(contactOf (Presser.Support i)) else None))

    /// Empty unless the body can have a moment.
    member val Moments: Lazy<Measured list> = lazy (if hasMoments then List.mapi momentOf problem.Boundaries else [])

    member val Means: Lazy<Measured list> =
        lazy
            (List.init problem.Boundaries.Length (fun entry ->
                measured 0.0 false (fun field -> field.MeanOf(entry).ToArray found.Given.Components)))

    member val Motions: Lazy<FaceMotion option list> =
        lazy
            (List.init problem.Boundaries.Length (fun entry ->
                let stateIn (field: IResultField) = field.Rigid |> Array.tryFind (fun own -> own.Entry = entry)
                let read (pick: RigidState -> float[]) (field: IResultField) = pick (stateIn field).Value

                (if problem.HasRigidFaces then stateIn found.Field else None)
                |> Option.map (fun own ->
                    let typical = own.Displacement.Length + size * own.Rotation.Length

                    { Displacement = measured typical false (read _.Displacement.ToArray(problem.Mesh.Dim))
                      Rotation = measured (typical / size) false (read (_.Rotation >> turning)) })))

    member val Contacts: Lazy<SectionTotal list> =
        lazy
            (List.init (if problem.Physics.IsElastic then 0 else problem.Contacts.Length) (fun contact ->
                { Measure = fst (found.Field.Through contact)
                  Total = measured (typicalTotal ()) false (fun field -> [| snd (field.Through contact) |])
                  Moment = None }))

    member val Sections: Lazy<SectionTotal list> =
        lazy
            (problem.Sections |> List.mapi (fun i own -> Fail.within (problem.SectionName i) (fun () -> sectionOf own)))

    member val Walls: Lazy<WallStress list> = lazy (List.map wallOf problem.Walls)

    member val Materials: Lazy<MaterialResult> list =
        problem.Materials |> List.mapi (fun i own -> lazy (materialOf i own))
