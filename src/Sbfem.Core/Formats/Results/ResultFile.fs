namespace Sbfem.Core

open System.IO
open System.Runtime.InteropServices
open Sbfem.Core.Meshes
open Sbfem.Core.Solving
open Sbfem.Core.Formats

/// Solutions as files: VTU for ParaView, or Sbfem's own to load again.
[<RequireQualifiedAccess>]
module ResultFile =
    /// The crack fronts as lines through their points, which have the stress a little ahead of them.
    let private frontLines (found: IApproximation) : TilePart =
        let part = TilePart()

        for front in found.CrackFronts do
            let first, count = part.Points.Count, front.Points.Length

            for point in front.Points do
                let stateAt (offset: float) = found.Beside(point.At + offset * point.Ahead, 0.05).Value
                part.Add(point.At, { stateAt (1e-3 * front.Length) with Values = (stateAt 0.0).Values })

            for i, point in List.indexed front.Points |> List.truncate (if front.IsClosed then count else count - 1) do
                part.Corners.AddRange [ first + i; first + (i + 1) % count ]
                part.Ends.Add part.Corners.Count
                part.Tiles.Add(byte Tile.Line)
                part.Cells.Add(max 0 (Locator.Of(found.Setup.Mesh).Find point.At))

        part

    let private arrays
        (found: IApproximation)
        (estimate: Estimate option)
        (tiles: TilePart[])
        : int64 * int64 * VtuArray list =
        let setup, onFronts = found.Setup, found.CrackFronts |> List.collect _.Points
        let parts = if onFronts.IsEmpty then tiles else Array.append tiles [| frontLines found |]
        let total (count: TilePart -> int) = parts |> Array.sumBy (count >> int64)
        let points, cells, corners = total _.Points.Count, total _.Tiles.Count, total _.Corners.Count

        if corners > 2_000_000_000L then
            Code.OverLimit.Fail
                "The output would have more than 2,000,000,000 corners of tiles. Use a lower resolution."

        // Each part counts from 0, and the file from its own start.
        let shifted (values: TilePart -> ResizeArray<int>) (count: TilePart -> int) =
            Seq.zip parts (parts |> Array.scan (fun at part -> at + count part) 0)
            |> Seq.map (fun (part, start) ->
                let span = CollectionsMarshal.AsSpan(values part)

                for i in 0 .. span.Length - 1 do
                    span[i] <- span[i] + start

                values part)

        // Each part is written before the next is made, so one buffer serves them all.
        let buffer = ResizeArray<float32>()

        let derived (name: string) (components: int) (fill: TilePart -> unit) =
            let ofPart (part: TilePart) =
                CollectionsMarshal.SetCount(buffer, components * part.Points.Count)
                fill part
                buffer

            VtuWriter.array "PointData" name components (points * int64 components) (Seq.map ofPart parts)

        let tensor (first: int) (part: TilePart) =
            let source = CollectionsMarshal.AsSpan part.Derivatives
            let target = CollectionsMarshal.AsSpan buffer

            for i in 0 .. part.Points.Count - 1 do
                for j in 0..5 do
                    target[6 * i + j] <- source[12 * i + first + j]

        let vonMises (part: TilePart) =
            for i in 0 .. part.Points.Count - 1 do
                let inline entry (j: int) = float part.Derivatives[12 * i + j]
                let stress = { Xx = entry 0; Yy = entry 1; Zz = entry 2; Xy = entry 3; Yz = entry 4; Xz = entry 5 }
                buffer[i] <- float32 stress.VonMises

        let alongFronts (name: string, pick: FrontPoint -> float) =
            derived name 1 (fun part ->
                CollectionsMarshal.AsSpan(buffer).Fill nanf

                if obj.ReferenceEquals(part, Array.last parts) then
                    onFronts |> List.iteri (fun i point -> buffer[i] <- float32 (pick point)))

        let labels (part: TilePart) =
            part.Cells.ConvertAll(fun cell -> int (setup.Mesh.Naming.Label setup.Mesh.Source[cell]))

        points,
        cells,
        [ VtuWriter.array "Points" "Points" 3 points (parts |> Seq.map _.Points)
          VtuWriter.array "Cells" "connectivity" 1 corners (shifted _.Corners _.Points.Count)
          VtuWriter.array "Cells" "offsets" 1 cells (shifted _.Ends _.Corners.Count)
          VtuWriter.array "Cells" "types" 1 cells (parts |> Seq.map _.Tiles)
          VtuWriter.array "CellData" "cell" 1 cells (Seq.map labels parts)
          if estimate.IsSome then
              VtuWriter.array
                  "CellData"
                  "error"
                  1
                  cells
                  (parts
                   |> Seq.map (fun part -> part.Cells.ConvertAll(fun cell -> float32 (estimate.Value.Indicator cell))))
          if not setup.Physics.IsElastic then
              VtuWriter.array "PointData" "value" 1 points (parts |> Seq.map _.Values)
              VtuWriter.array "PointData" "gradient" 3 (3L * points) (parts |> Seq.map _.Derivatives)
          else
              VtuWriter.array "PointData" "displacement" 3 (3L * points) (parts |> Seq.map _.Values)
              derived "stress" 6 (tensor 0)
              derived "strain" 6 (tensor 6)
              derived "von_mises" 1 vonMises
          if not onFronts.IsEmpty then
              yield!
                  List.map
                      alongFronts
                      [ "k1", _.K1; "k2", _.K2; "k3", _.K3; "energy_release_rate", _.EnergyReleaseRate ] ]

    let private saveTiles (path: string) (resolution: int option) (solution: Solution) : Result<unit, SbfemError> =
        Outcome.attempt (fun () ->
            let found = solution.Approximation
            let processes, listed = found.Processes, Files.extension path = ".pvtu"

            if not listed && (processes.Ranks > 1 || Files.extension path <> ".vtu") then
                Code.WrongFileName.At(path).Fail
                    $"""End the name with {if processes.Ranks > 1 then
                                               ".pvtu, as each process writes a piece"
                                           else
                                               ".vtu, or with .sbfem to load it again"}."""

            let pieceOf (rank: int) = if listed then $"{Path.ChangeExtension(path, null)}_{rank}.vtu" else path

            let tiles =
                resolution |> Option.defaultWith (fun () -> Tessellation.resolution found.Setup.Mesh found.Order 2e6)

            let points, cells, all =
                processes.Collectively(fun () ->
                    arrays found solution.Estimate (found.Tiles(solution.Work, tiles, false, fun _ -> true)))

            // The list goes first and comes back last, so that it never names a mix of old and new pieces.
            processes.Collectively(fun () -> if listed && processes.Rank = 0 then Files.remove path)

            processes.Collectively(fun () ->
                Files.writeWhole (pieceOf processes.Rank) (VtuWriter.write points cells all))

            processes.Collectively(fun () ->
                if listed && processes.Rank = 0 then
                    Files.writeWhole
                        path
                        (VtuWriter.writeIndex (List.init processes.Ranks (pieceOf >> Path.GetFileName)) all)))

    /// The version of the format of saved solutions that is written.
    [<Literal>]
    let private Version = 1

    /// Writes a .sbfem file that `load` reads; or a .vtu; or a .pvtu with one .vtu beside it for each process, all of which must call
    /// it. `resolution` is the number of tiles along each edge and ray of a cell in a VTU file; None chooses it by the order and the size.
    let save (path: string) (resolution: int option) (solution: Solution) : Result<unit, SbfemError> =
        if Files.extension path = ".sbfem" then
            Outcome.attempt (fun () ->
                let texts, arrays = SolutionArrays.ofSolution (SavedSolution.Of(solution.Work, solution.Approximation))
                Files.writeWhole path (NamedArrays.write Version texts arrays))
        else
            saveTiles path resolution solution

    /// Reads a .sbfem file. The solution can be probed, drawn, and used as a field.
    let load (path: string) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () ->
            let bytes = Files.readRaw path
            Fail.within path (fun () -> Solution(SolutionArrays.toSolution (NamedArrays.read Version bytes))))
