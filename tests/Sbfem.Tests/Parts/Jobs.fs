/// Problem files whose meshes are made or read in parts.
module Sbfem.Tests.Jobs

open System
open System.IO
open FsCheck
open FsCheck.FSharp
open Sbfem.Core

type Source =
    | Grid
    | Tree
    | Image
    /// Voronoi cells, saved in so many pieces.
    | Pieces of int

type Kind =
    | Static
    | Cell
    | Heat

type Feature =
    | Notch
    | Crack
    | Inclusion
    | Source
    /// Nothing holds the body.
    | Free
    | Soft
    | Tied
    | Points
    | Periodic
    | Listed

type Job =
    {
        Ranks: int
        Solid: bool
        Elastic: bool
        Mesh: Source
        Kind: Kind
        /// Cells along x.
        Count: int
        Order: int
        Features: Feature list
    }

    member job.Has feature = List.contains feature job.Features

let private jobs =
    gen {
        let! ranks, kind = Gen.zip (Gen.choose (2, 7)) (Gen.elements [ Static; Static; Static; Static; Cell; Heat ])
        let! solid, elastic = Gen.two (Gen.elements [ true; false ])
        let! pieces = Gen.choose (1, 9)
        let! mesh = Gen.elements [ Grid; Grid; Tree; Image; Pieces pieces ]
        let isSolid, isElastic = solid || kind = Cell, elastic && kind <> Heat

        let! count =
            if isSolid then
                Gen.elements (if isElastic then [ 4; 6 ] else [ 4; 8; 12 ])
            else
                Gen.elements [ 4; 12; 24; 40 ]

        let! order = Gen.choose (1, (if isSolid then 2 else 3))
        let all = [ Notch; Crack; Inclusion; Source; Free; Soft; Tied; Points; Periodic; Listed ]
        let! chosen = Gen.listOfLength all.Length (Gen.elements [ true; false; false ])

        return
            { Ranks = ranks
              Solid = isSolid
              Elastic = isElastic
              Mesh = mesh
              Kind = kind
              Count = count
              Order = order
              Features =
                [ for feature, isOn in List.zip all chosen do
                      if isOn then feature ] }
    }

let private shrink job =
    [ for feature in job.Features -> { job with Features = List.except [ feature ] job.Features }
      yield { job with Ranks = 2 }
      yield { job with Mesh = Grid }
      yield { job with Count = 4 }
      yield { job with Order = 1 } ]
    |> Seq.filter ((<>) job)

let any = Arb.fromGenShrink (jobs, shrink)
let numbered (number: int) = Gen.sampleWithSeed (Rnd(uint64 number)) 50 1 jobs |> Array.head

/// Writes the files that the mesh needs, and gives the lines that make it. It fills a box of 2 × 1, or 2 × 1 × 1.
let private meshLines (job: Job) (folder: string) =
    let d, n = (if job.Solid then 3 else 2), job.Count
    let list (items: 'T list) = "[" + String.Join(", ", List.truncate d items) + "]"
    let box = $"min = {list [ 0; 0; 0 ]}, max = {list [ 2; 1; 1 ]}"

    match job.Mesh with
    | Grid -> [ $"grid = {{ {box}, cells = {list [ n; n / 2; n / 2 ]} }}" ]
    | Tree -> [ $"""tree = {{ {box}, size = "(2.5 + 4*abs(x - 1) + 3*abs(y - 0.5))/{n}" }}""" ]
    | Image ->
        let value (i: int) =
            let p = (2.0 / float n) * Point(float (i % n), float (i / n % (n / 2)), float (i / (n * n / 2)))

            if (p - Point(1.4, 0.4, 0.3 * float (d - 2))).Length < 0.35 then 1uy
            elif i % 37 = 20 && p.X > 0.3 && p.X < 1.6 then 2uy
            else 0uy

        let pixels = Array.init (n * pown (n / 2) (d - 1)) value
        File.WriteAllBytes(Path.Combine(folder, "image.raw"), pixels)

        [ "file = \"image.raw\""
          $"pixels = {list [ n; n / 2; n / 2 ]}"
          $"spacing = \"2/{n}\""
          $"size = \"max(0.5, 2/{n})\""
          if Array.contains 2uy pixels then "void = \"2\"" ]
    | Pieces count ->
        let low, high = Array.zeroCreate d, [| 2.0; 1.0; 1.0 |][.. d - 1]

        let plain =
            if job.Has Crack || job.Has Periodic then
                Mesh.grid low high (List.truncate d [ n; n / 2; n / 2 ])
            else
                Mesh.voronoi low high (n * n / 2) n

        let cracked = if job.Has Crack then Mesh.cut (get (Condition.parse "x == 1 and y < 0.5")) (get plain) else plain
        get (Mesh.saveInParts Settings.Default (min count 8) (Path.Combine(folder, "mesh.pvtu")) (get cracked))
        [ "file = \"mesh.pvtu\"" ]

let private conditions (job: Job) =
    let vector (x: string) (y: string) = if job.Solid then $"[{x}, {y}, 0]" else $"[{x}, {y}]"

    let entry (place: string) (scalar: string) (elastic: string) =
        [ "[[boundary]]"; place; (if job.Elastic then elastic else scalar) ]

    let rising = if job.Kind = Heat then " + t" else ""

    if job.Has Free then
        entry "on = \"xmin\"\nwhere = \"y < 0.5\"" "flux = 1" "pressure = 1"
        @ entry "on = \"xmax\"\nwhere = \"y < 0.5\"" "flux = -1" "pressure = 1"
    else
        [ yield!
              entry
                  "on = \"xmin\""
                  $"value = \"cos(2*pi*y){rising}\""
                  $"""displacement = {vector "\"0.1*cos(2*pi*y)\"" "0"}"""
          yield!
              entry "on = \"xmin\"\nwhere = \"y > 0.5\"" $"value = \"cos(2*pi*y){rising}\"" "ux = \"0.1*cos(2*pi*y)\""
          yield! entry "on = \"xmax\"" "flux = \"1 + y\"" $"""force = {vector "1" "-0.3"}"""
          if job.Has Soft then
              yield!
                  entry
                      "on = \"ymin\"\nwhere = \"x > 1\""
                      "convection = { coefficient = 2, ambient = \"x\" }"
                      "spring = 2"
          if job.Has Tied then
              yield! entry "on = \"ymax\"\nwhere = \"0.5 < x < 1.5\"" "floating = true" "un = 0.01"
          if job.Has Points then
              yield!
                  [ "[[point]]"
                    $"""at = {vector "0.7" "0.3"}"""
                    (if job.Elastic then $"""force = {vector "1" "1"}""" else "source = 1") ]

              yield! [ "[[point]]"; $"""at = {vector "2" "0"}"""; (if job.Elastic then "uy = 0" else "value = 0") ] ]

/// Writes the problem into a folder, and gives its path.
let write (job: Job) (folder: string) =
    let isCut = job.Has Crack && not job.Mesh.IsPieces

    let lines =
        [ $"order = {job.Order}"
          if job.Elastic then (if job.Solid then "physics = \"elasticity\"" else "physics = \"plane-strain\"")
          if job.Has Periodic && job.Solid && job.Kind = Static then "periodic = [\"z\"]"
          "[mesh]"
          yield! meshLines job folder
          if job.Has Notch then "remove = \"1 < x < 1.5 and y > 0.5\""
          if isCut then "cut = \"x == 1 and y < 0.5\""
          "[[material]]"
          (if job.Elastic then "young = 1\npoisson = 0.3" else "conductivity = 1")
          if job.Has Source && job.Kind <> Cell && not (job.Has Free) then
              (if not job.Elastic then "source = \"x*y\""
               elif job.Solid then "body_force = [0, \"x\", 1]"
               else "body_force = [0, \"x\"]")
          if job.Has Inclusion then
              "[[material]]\nwhere = \"0.5 < x < 1.5 and y < 0.5\""
              (if job.Elastic then "young = 300" else "conductivity = 1e-3")
          // Among equal exponents in 3D, the numbering decides which get a bubble.
          if job.Has Listed && (job.Kind = Static || not job.Solid) && not job.Mesh.IsPieces then
              (if job.Solid then "[[singularity]]\nat = [1, 0.5, 0.5]" else "[[singularity]]\nat = [0.5, 0.5]")
          match job.Kind with
          | Cell -> "[homogenize]"
          | Heat -> "[transient]\nend = 0.2\nstep = 0.05\ntimes = [0.1, 0.2]\ninitial = \"x\""
          | Static -> ()
          if job.Kind <> Cell then yield! conditions job ]

    File.WriteAllLines(Path.Combine(folder, "job.toml"), lines)
    Path.Combine(folder, "job.toml")

/// Solves a problem file in parts, and gives what it reports.
let solveFile (path: string) (settings: Settings) =
    let file = get (ProblemFile.loadInParts settings None 1 [] path)
    let problem, mesh = file.Problem, file.Problem.Mesh
    let depth = float (mesh.Dimension - 2)
    // The last lies between cells. In an open cell it would lie between sectors, whose order is free.
    let between =
        Point(
            0.25,
            (if file.Problem.SingularPoints.IsEmpty then 0.75 else 0.7),
            (if file.Problem.SingularPoints.IsEmpty then 0.5 else 0.41) * depth
        )

    let probes = [ Point(0.21, 0.13, 0.3 * depth); Point(1.93, 0.9, 0.8 * depth); between ]

    if settings.IsDistributed && not mesh.IsPart then failwith "The mesh is whole."

    match file.Analysis with
    | Analysis.Transient schedule ->
        Agreement.ofSteps probes [ for step in Transient.steps settings schedule problem -> get step ]
    | Analysis.Homogenization -> Agreement.ofEffective probes (get (Homogenization.solve settings problem))
    | _ -> Agreement.ofSolution 1e-7 probes (get (Solver.run settings problem))

let differences (job: Job) = inFolder (fun folder -> Agreement.compare job.Ranks (solveFile (write job folder)))

/// The same for one of the coarse and awkward problems, cut into parts.
let differencesOfRecipe (ranks: int) (recipe: Recipes.Recipe) =
    let body = Bodies.build recipe
    let whole = Views.meshOf recipe body Views.View.Plain
    let problem = Views.problemOn recipe body Views.View.Plain Views.Loads.All whole

    Agreement.compare ranks (fun settings ->
        Agreement.ofSolution
            1e-6
            (List.ofArray body.Probes)
            (get (Solver.run settings { problem with Mesh = get (Mesh.part settings whole) })))

/// Tries many jobs and recipes, and prints those that differ.
let survey (first: int) (count: int) =
    let tried (number: int) =
        let name, found =
            if number % 3 = 0 then
                $"%A{Recipes.numbered number}", lazy (differencesOfRecipe (2 + number % 5) (Recipes.numbered number))
            else
                $"%A{numbered number}", lazy (differences (numbered number))

        let missed =
            try
                found.Value
            with thrown ->
                [ string thrown ]

        if not missed.IsEmpty then
            printfn
                $"""{number}: {Text.RegularExpressions.Regex.Replace(name, "\\s+", " ")}{'\n'}  {String.Join("\n  ", missed)}"""

        missed.IsEmpty

    let failed = [ first .. first + count - 1 ] |> List.filter (tried >> not)
    printfn $"{failed.Length} of {count} differ"
    min 1 failed.Length
