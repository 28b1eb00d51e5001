namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The solution of the equations in one space of tetrahedra, with its energy and what passes through its faces.
[<NoEquality; NoComparison>]
type internal TetSolution =
    {
        Function: TetFunction
        Energy: float
        /// Each tetrahedron's part of it.
        Energies: float[]
        Volume: float
        /// For each face with a condition: its facet, its area, and the flux or force that it brings in.
        Inflows: (int * float * Point)[]
        /// For each of those faces and each component, the moment about the origin.
        Moments: Point[][]
        /// What each point entry brings in.
        AtPoints: Resultant list
        Rigid: RigidState[]
        /// The area of each contact, and the flux through it.
        Contacts: (float * float)[]
        Exchanges: Exchange[]
        /// The pressures of contact, and the place in a tetrahedron that a place on one of their sides is.
        Contact: (ContactState * (int -> Point -> TetPlace)) option
    }

module internal TetSolution =
    /// The reaction at a vertex is the residual there. Its held faces each take what the stress on them gives, and
    /// share the rest by their areas.
    let private inflows
        (equations: TetLoads)
        (solution: TetFunction)
        (residual: float[])
        : ((int * float * Point) * Point[])[] =
        let setup, components = equations.Setup, solution.Space.Components

        let dofsOf (face: TetFace) (c: int) =
            Array.sub face.Dofs (c * face.Dofs.Length / components) (face.Dofs.Length / components)

        let vertexDofs (face: TetFace) (c: int) = (dofsOf face c)[..2]

        // For each component, ∫ traction λ for the three vertices.
        let guess (face: TetFace) =
            if setup.Mesh.IsBoundary face.Facet && setup.Conditions face.Facet |> Array.exists _.IsHeld then
                let cell = solution.Space.Cells[face.Tet]
                let table = TetTable.OnFace(face.Face, cell.Degree, cell.Degree)

                let states, areas =
                    snd (solution.At(face.Tet, table)),
                    snd (cell.Frames table) |> Array.map (Tet.normal cell.Tet face.Face)

                Array.init components (fun c ->
                    let pulls = Array.init table.Count (fun q -> table.Weights[q] * (states[q].Flux c).Dot areas[q])

                    TetBasis.faces[face.Face]
                    |> Array.map (fun v ->
                        Array.fold2 (fun sum pull at -> sum + pull * TetBasis.weight v at) 0.0 pulls table.Points))
            else
                Array.create components (Array.zeroCreate 3)

        let guesses, rests, areas =
            Array.map guess equations.Faces, Array.copy residual, Array.zeroCreate residual.Length

        for face, own in Array.zip equations.Faces guesses do
            for c in Indices.where components (fun c -> setup.Holds(face.Facet, c)) do
                Array.iter2 (fun dof part -> rests[dof] <- rests[dof] - part) (vertexDofs face c) own[c]
                dofsOf face c |> Array.iter (fun dof -> areas[dof] <- areas[dof] + face.Area)

        (equations.Faces, guesses)
        ||> Array.map2 (fun face own ->
            let applied = equations.Inflow(face, solution.Values)

            let cell, count = solution.Space.Cells[face.Tet], face.Dofs.Length / components

            // On each function of the face. The first three add up to 1, and with the shape's coefficients all add up to x.
            let forces (c: int) =
                if c >= components then
                    Array.zeroCreate count
                elif setup.Holds(face.Facet, c) then
                    dofsOf face c
                    |> Array.mapi (fun i dof ->
                        (if i < 3 then own[c][i] else 0.0) + rests[dof] * face.Area / areas[dof])
                else
                    Array.sub applied (c * count) count

            let levers =
                dofsOf face 0
                |> Array.map (fun dof ->
                    defaultArg
                        (Array.tryItem cell.Functions[System.Array.IndexOf(cell.Numbers, dof / components)] cell.Shape)
                        Point.Zero)

            let all = Array.init 3 forces

            (face.Facet, face.Area, Point.Of(all |> Array.map (fun parts -> Array.sum parts[..2]))),
            all |> Array.mapi (fun c parts -> Array.sum(Array.map2 (*) parts levers).Cross(Point.Axis c)))

    /// `residual` is A u - loads.
    let private atPoints (loads: TetLoads) (residual: float[]) : Resultant list =
        let components = loads.Setup.Components

        [ for entry, site in Array.indexed loads.Stiffness.Sites do
              let levers = dict (Array.zip (Array.map fst site.Shares) site.Levers)

              Array.append
                  (TetPoints.loads loads.Setup entry site)
                  [| for dof in loads.HeldAtPoints[entry] -> dof, residual[dof] |]
              |> Array.map (fun (dof, size) ->
                  let (lever, isVertex), force = levers[dof / components], size * Point.Axis(dof % components)
                  { Force = (if isVertex then force else Point.Zero); Moment = lever.Cross force })
              |> Resultant.Sum ]

    /// From the values of the unknowns, with A u and the energy of each tetrahedron.
    let ofValues (loads: TetLoads) (values: float[]) (forces: float[], energies: float[]) : TetSolution =
        let stiffness = loads.Stiffness
        let solution, energy = TetFunction(loads.Setup, stiffness.Space, values), Array.sum energies
        let residual = Array.map2 (-) forces loads.Vector
        Totals.requireFinite energy
        let rigid = stiffness.Rigid |> Array.collect _.Settle(values, residual)
        let totals, moments = Array.unzip (inflows loads solution residual)

        { Function = solution
          Energy = energy
          Energies = energies
          Volume = stiffness.Elements |> Array.sumBy _.Volume
          Inflows = totals
          Moments = moments
          AtPoints = atPoints loads residual
          Rigid = rigid
          Contacts =
            Array.init loads.Setup.Problem.Contacts.Length (JointTerms.through loads.Setup stiffness.Joints values)
          Exchanges = [||]
          Contact = None }

    /// The solutions of some load cases, which are found together.
    let solve (work: Work) (stiffness: TetStiffness) (factor: TetFactor) (cases: TetLoads[]) : TetSolution[] =
        let starts = cases |> Array.map _.Prescribed

        let rights =
            (cases, stiffness.Forces(work, starts))
            ||> Array.map2 (fun own (forces, _) -> Array.map2 (-) own.Vector forces)

        let all = Array.map2 (Array.map2 (+)) starts (factor.Solve rights)
        Array.iter stiffness.Motions.Centre all
        Array.map3 ofValues cases all (stiffness.Forces(work, all))

    /// The point entries that carry more than the cells' own errors would give them.
    let activePoints (solution: TetSolution) : int list =
        let size = solution.Function.Setup.Mesh.Extent.Diameter
        let flow = sqrt (solution.Energy * Array.min solution.Function.Setup.Materials.Modulus * size)

        [ for i, own in List.indexed solution.AtPoints do
              let middle =
                  Sites.allPoints [| solution.Function.Setup.Spots[i] |]
                  |> Array.tryHead
                  |> Option.defaultValue Point.Zero

              let least = if solution.Function.Setup.Problem.Points[i].Action.IsLoad then 0.0 else 1e-6 * flow
              if own.Force.Length + own.About(middle).Length / size > least then i ]

    /// `counts facet c` says whether a component of a facet of the problem's mesh is wanted.
    let through (solution: TetSolution) (counts: int -> int -> bool, isExchanged: Exchange -> bool) : float list =
        let exchanged = Exchange.total isExchanged solution.Exchanges

        List.init solution.Function.Space.Components (fun c ->
            solution.Inflows
            |> Array.sumBy (fun (f, _, total) -> if counts f c then total[c] else 0.0)
            |> (+) (Resultants.heldThrough solution.Function.Setup solution.Rigid counts c + exchanged[c]))

    let ofEntry (entry: int) (solution: TetSolution) : float list =
        Resultants.totalOf
            solution.Function.Setup
            solution.Rigid
            entry
            (through solution ((fun f c -> solution.Function.Setup.EntryAt(f, c) = entry), Exchange.ofEntry entry))

    /// Across inner facets of the problem's mesh, into the cells ahead; see `Sections`. It is the mean of the two sides.
    let across (facets: int[]) (solution: TetSolution) : float list =
        let mesh, space = solution.Function.Setup.Mesh, solution.Function.Space
        let senses = dict (Array.zip facets (Sections.senses mesh false facets))

        let ofFace (t: int) (face: int) =
            let cell, f = space.Cells[t], space.Cells[t].Tet.Facets[face]
            let table = TetTable.OnFace(face, cell.Degree + 1, cell.Degree)

            let states, areas =
                snd (solution.Function.At(t, table)), snd (cell.Frames table) |> Array.map (Tet.normal cell.Tet face)

            let pull (q: int) =
                table.Weights[q] * Point.Of(Array.init space.Components (fun c -> (states[q].Flux c).Dot areas[q]))

            (-0.5 * senses[f] * mesh.Sense(f, cell.Tet.Cell)) * Array.sum (Array.init table.Count pull)

        [| for t in 0 .. space.Cells.Length - 1 do
               for face in Indices.where 4 (Array.get space.Cells[t].Tet.Facets >> senses.ContainsKey) -> ofFace t face |]
        |> Array.sum
        |> _.ToArray(space.Components)
        |> List.ofArray
