// dotnet build src/Sbfem.Cli && dotnet fsi examples/explore.fsx
// One cell's exponents and modes, and Proposition 3.1 of the paper on it.
#I "../artifacts/bin/Sbfem.Cli/debug"
#r "MathNet.Numerics.dll"
#r "Sbfem.Core.dll"

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core

let arrow =
    SElement.polygon [ Point(0.0, 0.0); Point(2.0, -1.0); Point(1.5, 0.0); Point(2.0, 1.2) ] |> Outcome.get

let element = LocalElement.Create(arrow, 3) |> Outcome.get
printfn $"scaling centre {arrow.Centre}, {element.Size} nodes"

// Harmonic polynomials up to degree 3 are in the space, so the exponents begin 0, 1, 1, 2, 2, 3, 3.
for index, exponent in List.indexed element.Exponents do
    let mode = DuffyFunction.OfMode(element, exponent, element.Modes.Column index)
    printfn $"exponent %8.4f{exponent.Real} %+7.4f{exponent.Imaginary} i   energy of the mode %8.4f{mode.Norm ** 2.0}"

// Every SBFEM function is orthogonal to every Duffy function that vanishes on the boundary.
let trace = Vector<float>.Build.Dense(element.Size, fun i -> sin (float i))
let phi = DuffyFunction.Extend(element, ScaledBoundary, trace)

let worst =
    DuffySpace.basis element 3 DuffySpace.Vanishing
    |> List.map (fun psi -> abs (phi.Inner psi) / (phi.Norm * psi.Norm))
    |> List.max

printfn $"Proposition 3.1: the largest cosine is %.1e{worst}"

if worst > 1e-8 then failwith "Proposition 3.1 does not hold"
