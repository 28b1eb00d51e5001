namespace Sbfem.PaperChecks

open System.IO
open Sbfem.Core
open Sbfem.Plotting

/// The convergence figures. Each function draws into a folder and gives what drifted.
module Figures =
    let private curve (label: string) (dashed: bool) (pick: Errors -> float) (runs: Run list) : Curve =
        Curve(label, [| for run in runs -> struct (float run.Dofs, pick run.Errors) |], dashed)

    let private draw (folder: string) (name: string) (error: string) (curves: Curve list) : unit =
        Pictures.LogLog(Path.Combine(folder, name + ".png"), "unknowns", error, curves)

    /// One figure for each table and example.
    let ofRows (folder: string) (rows: Row list) : unit =
        for series, own in List.groupBy _.Series rows do
            draw
                folder
                series
                "error"
                [ for order, line in List.groupBy (fun (row: Row) -> row.Order) own do
                      curve $"k = {order}, energy" false _.Energy (List.map _.Ours line)
                      curve $"k = {order}, L2" true _.L2 (List.map _.Ours line) ]

    /// Theorem 5.1 orders the errors of spaces with the same traces.
    let private disorder (label: string) (better: Run list) (worse: Run list) : string list =
        [ if List.exists2 (fun (a: Run) (b: Run) -> a.Errors.Energy > 1.001 * b.Errors.Energy) better worse then
              $"{label}: the errors are out of order" ]

    /// SBFEM against finite elements on the sectors, on Voronoi meshes.
    let irregular (folder: string) (d: int) (orders: int list) (counts: int list) : string list =
        let meshes = List.map (Cases.voronoi d) counts

        let lines =
            [ for k in orders ->
                  k, List.map (Cases.galerkin ScaledBoundary k) meshes, List.map (Cases.galerkin FiniteElement k) meshes ]

        for name, pick in [ "energy", (fun (errors: Errors) -> errors.Energy); "L2", _.L2 ] do
            draw
                folder
                $"voronoi-{d}d-{name.ToLowerInvariant()}"
                $"{name} error"
                [ for k, sbfem, fe in lines do
                      curve $"k = {k}, SBFEM" false pick sbfem
                      curve $"k = {k}, FE" true pick fe ]

        [ for k, sbfem, fe in lines do
              let rate =
                  float d * log (sbfem[1].Errors.Energy / (List.last sbfem).Errors.Energy)
                  / log (float (List.last counts) / float counts[1])

              if rate < float k - 0.35 then $"Voronoi cells in {d}D, k = {k}: the rate is {rate}"
              yield! disorder $"Voronoi cells in {d}D, k = {k}" sbfem fe ]

    /// Convergence in k at h = 1/4, for every space and shape of cell.
    let inOrder (folder: string) (d: int) (highest: int) : string list =
        let cells, line = (if d = 2 then 8 else 4), (fun (run: int -> Run) -> List.map run [ 1..highest ])
        let inSpace (space: LocalSpace) = line (fun k -> Cases.galerkin space k (Cases.grid d cells 1))
        let sbfem, duffy, fe = inSpace ScaledBoundary, inSpace (Duffy None), inSpace FiniteElement

        [ "SBFEM", sbfem
          "Duffy FE", duffy
          "FE", fe
          "SBFEM, split facets", line (fun k -> Cases.galerkin ScaledBoundary k (Cases.grid d (cells / 2) 2))
          "interpolant, one cell", line (fun k -> Cases.run $"example-{d - 1}" k cells) ]
        |> List.map (fun (label, runs) -> curve label false _.Energy runs)
        |> draw folder $"orders-{d}d" "energy error"

        disorder $"SBFEM and Duffy in {d}D" sbfem duffy @ disorder $"Duffy and FE in {d}D" duffy fe
