namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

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
    }

module internal TetSolution =
    /// The reaction at a vertex is the residual there. Its held faces each take what the stress on them gives, and
    /// share the rest by their areas.
    let private inflows
        (equations: TetEquations)
        (solution: TetFunction)
        (residual: float[])
        : ((int * float * Point) * Point[])[] =
        let setup, components = equations.Setup, equations.Space.Components

        let dofsOf (face: TetFace) (c: int) =
            Array.sub face.Dofs (c * face.Dofs.Length / components) (face.Dofs.Length / components)

        let vertexDofs (face: TetFace) (c: int) = (dofsOf face c)[..2]

        // For each component, ∫ traction λ for the three vertices.
        let guess (face: TetFace) =
            if setup.Mesh.IsBoundary face.Facet && setup.Conditions face.Facet |> Array.exists _.IsHeld then
                let cell = equations.Space.Cells[face.Tet]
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
            Array.map guess equations.Faces, Array.map (~-) residual, Array.zeroCreate residual.Length

        for face, own in Array.zip equations.Faces guesses do
            for c in Indices.where components (fun c -> setup.Holds(face.Facet, c)) do
                Array.iter2 (fun dof part -> rests[dof] <- rests[dof] - part) (vertexDofs face c) own[c]
                dofsOf face c |> Array.iter (fun dof -> areas[dof] <- areas[dof] + face.Area)

        (equations.Faces, guesses)
        ||> Array.map2 (fun face own ->
            let applied = equations.Inflow(face, solution.Values)

            let cell, count = equations.Space.Cells[face.Tet], face.Dofs.Length / components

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

    let solve (work: Work) (equations: TetEquations) (factor: TetFactor) : TetSolution =
        let values =
            Array.map2
                (+)
                equations.Prescribed
                (factor.Solve [| fst (equations.Residual(work, equations.Prescribed)) |]).[0]

        equations.Motions.Centre values
        let residual, energies = equations.Residual(work, values)
        let solution, energy = TetFunction(equations.Setup, equations.Space, values), Array.sum energies
        Totals.requireFinite energy
        let totals, moments = Array.unzip (inflows equations solution residual)

        { Function = solution
          Energy = energy
          Energies = energies
          Volume = equations.Elements |> Array.sumBy _.Volume
          Inflows = totals
          Moments = moments }

    /// `counts facet c` says whether a component of a facet of the problem's mesh is wanted.
    let through (solution: TetSolution) (counts: int -> int -> bool) : float list =
        List.init solution.Function.Space.Components (fun c ->
            solution.Inflows |> Array.sumBy (fun (f, _, total) -> if counts f c then total[c] else 0.0))

    let ofEntry (entry: int) (solution: TetSolution) : float list =
        Resultants.totalOf
            solution.Function.Setup
            entry
            (through solution (fun f c -> solution.Function.Setup.EntryAt(f, c) = entry))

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
