namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// An open cell may reach over several parts of a mesh. Each process near it gets every cell of a ball about its point, and
/// makes the same open cell from those as the others do.
module internal SingularBalls =
    /// The least radii, to a third, within which so many cells of all parts have their centres.
    let private holding (mesh: Mesh) (count: int) (starts: (Point * float)[]) : float[] =
        let radii = Array.map snd starts

        let within (i: int) =
            let centre = fst starts[i]
            let isIn (cell: int) = mesh.OwnsCell cell && (mesh.Centres[cell] - centre).Length <= radii[i]
            float ((Locator.Of mesh).Near(centre, radii[i]) |> Array.filter isIn).Length

        let rec widen (small: int[]) =
            let found = Array.map within small
            mesh.Whole.Sum found

            let left =
                Indices.where small.Length (fun j -> found[j] < float count && radii[small[j]] < mesh.Extent.Diameter)

            left |> Array.iter (fun j -> radii[small[j]] <- 1.33 * radii[small[j]])
            if left.Length > 0 then widen (Array.map (Array.get small) left)

        widen [| 0 .. starts.Length - 1 |]
        radii

    /// The farthest centre of the cells that the user chose for each listed point.
    let private chosenReach (setup: Setup) : (Point * float)[] =
        let mesh = setup.Mesh

        [| for point in setup.Problem.SingularPoints do
               if point.Merge.IsSome then
                   let cells = Selection.cells mesh (Selection.Where point.Merge.Value)

                   point.At,
                   mesh.Whole.Max(
                       cells |> Array.fold (fun most cell -> max most (mesh.Centres[cell] - point.At).Length) 0.0
                   ) |]

    /// The balls that this process needs; None if no process has a point that gets an open cell.
    let find (work: Work) (setup: Setup) : (Point * float)[] option =
        let mesh, chosen = setup.Mesh, chosenReach setup

        let ringOf (p: SingularVertex) =
            let at = mesh.Points[p.Vertex]

            let asked =
                chosen
                |> Array.fold
                    (fun most (place, reach) -> if (place - at).Length <= mesh.Slack then max most reach else most)
                    0.0

            mesh.Processes.Rank,
            (at, 1.01 * max asked (mesh.Reach(System.ReadOnlySpan(Array.collect mesh.FacetsOf.Copy p.CellsAround), at)))

        let owners, rings =
            fst (SingularPoints.find work setup (Jumps.find setup))
            |> Array.filter (fun p -> (p.Treatment.IsOpen || p.Treatment.IsChosen) && mesh.OwnsVertex p.CellsAround)
            |> Array.map ringOf
            |> mesh.Whole.Concat
            |> Array.unzip

        // The search passes over the cells that are nearer to other points, so it may reach further than its count.
        let count =
            if setup.HasMass then
                0
            else
                3 * PatchGrowth.searched setup (PatchGrowth.allowance setup rings.Length)

        let balls = Array.zip (Array.map fst rings) (holding mesh count rings)
        let boxOf (centre: Point, radius: float) = { Min = centre; Max = centre }.Grown(1.2 * radius)

        let own =
            BoxTree
                [| for owner, ball in Array.zip owners balls do
                       if owner = mesh.Processes.Rank then boxOf ball |]

        let isNeeded (centre: Point, radius: float) =
            let besideOwn = ref false
            own.Visit(boxOf (centre, radius), fun _ -> besideOwn.Value <- true)
            besideOwn.Value || ((Locator.Of mesh).Near(centre, radius) |> Array.exists (mesh.IsOuterGhost >> not))

        if balls.Length = 0 then None else Some(Array.filter isNeeded balls)

    /// The radius within which an open cell about a point must stay; None if it is no concern of this process.
    let radiusAbout (mesh: Mesh) : Point -> float option =
        match mesh.Naming.Part with
        | None -> fun _ -> Some infinity
        | Some part ->
            let radii = Map [ for centre, radius in part.SingularBalls -> Fragment.placeKey centre, radius ]
            Fragment.placeKey >> radii.TryFind

    /// Lays a problem onto its mesh. A part of a mesh first gets all cells about the singular points near it.
    let setUp (work: Work) (settings: Settings) (inertia: Inertia) (problem: Problem) : Setup =
        let mesh = problem.Mesh

        if settings.Processes.Ranks <> mesh.Processes.Ranks || not settings.IsDistributed then
            mesh.RequireWhole "Any solver but the one that the mesh was divided for"

        if problem.UnboundedEntry.IsSome then mesh.RequireWhole "An unbounded medium"
        let setup = Setup.Create(work, problem, inertia)

        match
            (if mesh.IsPart && (mesh.Dim = 2 || not problem.SingularPoints.IsEmpty) then
                 find work setup
             else
                 None)
        with
        | Some singularBalls ->
            Setup.Create(
                work,
                { problem with Mesh = Partition.widened work problem.PeriodicAxes singularBalls mesh },
                inertia
            )
        | None -> setup
