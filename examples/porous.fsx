// Makes an image of round grains with pores between them, and finds how well the pores conduct.
// From the top of the clone: dotnet build src/Sbfem.Cli && dotnet fsi examples/porous.fsx FOLDER
#I "../artifacts/bin/Sbfem.Cli/debug"
#r "MathNet.Numerics.dll"
#r "Sbfem.Core.dll"

open System
open System.IO
open Sbfem.Core

let size, radius = 256, 13.0

/// Spread evenly, and the same on every run.
let centres =
    [ for i in 1..55 -> float size * (float (i * i) * 0.7548776662 % 1.0), float size * (float i * 0.5698402910 % 1.0) ]

/// A grain that leaves the image on one side comes back on the other.
let isInGrain (column: int) (row: int) : bool =
    let apart (pixel: int) (centre: float) = Math.IEEERemainder(float pixel + 0.5 - centre, float size)
    centres |> List.exists (fun (x, y) -> Double.Hypot(apart column x, apart row y) < radius)

let pixels = Array.init (size * size) (fun i -> if isInGrain (i % size) (i / size) then 255uy else 0uy)

let pores =
    Mesh.ofPixels Settings.Default (MeshOptions.withVoid "255" MeshOptions.usual) [ size; size ] (fun i ->
        float pixels[i])
    |> Result.bind (Problem.create Diffusion >> Homogenization.solve Settings.Default)
    |> Outcome.get

printfn $"porosity {snd pores.Fractions.Head:F4}"
printfn $"tortuosity {pores.Tortuosity[0]:F3} along x, {pores.Tortuosity[1]:F3} along y"

// The same as files, for the command: sbfem solve FOLDER/porous.toml --plot porous.png
for folder in Array.tail fsi.CommandLineArgs do
    File.WriteAllBytes(Path.Combine(folder, "porous.raw"), pixels)

    File.WriteAllLines(
        Path.Combine(folder, "porous.toml"),
        [ "[mesh]"; "file = 'porous.raw'"; $"pixels = [{size}, {size}]"; "void = 255"; "[homogenize]" ]
    )
