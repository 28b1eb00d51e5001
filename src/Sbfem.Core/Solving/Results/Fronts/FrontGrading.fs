namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// The tetrahedra that a front needs before its K means anything.
module internal FrontGrading =
    /// The edges to halve, for four or more along the front, short ones at its ends, and smooth coordinates about it.
    let halved (tube: FrontTube) : (int * int)[] =
        let front, count = tube.Front, tube.EdgeCount

        let longest (j: int) =
            let isAtEnd = (j = 0 && not (fst front.Mirrors)) || (j = count - 1 && not (snd front.Mirrors))

            if front.Line.IsClosed then 0.15
            elif isAtEnd then 0.065
            else 0.3

        [| for j in 0 .. count - 1 do
               if snd (tube.Edge j) > longest j * front.Line.Length then fst (tube.Edge j)
           yield! tube.Obstacles |]

    /// The first mesh, with quarter points at the fronts and a higher order there.
    let prepare
        (work: Work)
        (body: TetBody)
        (fronts: Front[])
        (mesh: TetMesh, sharp: SharpEdges)
        : TetMesh * SharpEdges =
        let raised (now: TetMesh) =
            let isBeside = Array.zeroCreate now.Points.Length

            for tet in now.Tets |> Array.filter (fun own -> own.OnFront <> 0) do
                tet.Vertices |> Array.iter (fun v -> isBeside[v] <- true)

            let orderOf (tet: Tet) =
                let isNear = tet.OnFront <> 0 || (Array.filter (Array.get isBeside) tet.Vertices).Length > 1
                if isNear then max tet.Order QuarterPoints.LeastOrder else tet.Order

            { now with Tets = now.Tets |> Array.map (fun tet -> { tet with Order = orderOf tet }) }

        // Halving a wide edge may make others, so only the first rounds look at those.
        let wanted (round: int) (now: TetMesh, marked: SharpEdges) =
            [| for front in fronts |> Array.filter _.Reason.IsNone do
                   let tube = FrontTube(body, now, marked, front)
                   yield! halved tube
                   if round < 2 then yield! tube.WideEdges |]

        let rec refine (round: int) (edges: (int * int)[]) (before: TetMesh * SharpEdges) =
            let now, marked = TetRefinement.apply work { TetPlan.None(fst before) with Halved = edges } before

            match wanted round (now, marked) with
            | more when more.Length > 0 && round < 10 -> refine (round + 1) more (now, marked)
            | _ -> raised now, marked

        if fronts.Length = 0 then
            mesh, sharp
        else
            let edges =
                Set
                    [ for front in fronts do
                          for a, b in front.Edges -> Hash.pair a b ]

            let roots =
                mesh.Tets |> Array.map (QuarterPoints.withCubicFront (fun (a, b) -> edges.Contains(Hash.pair a b)))

            refine 0 [||] ({ mesh with Tets = roots; Roots = roots }, { sharp with Fronts = edges })
