// dotnet build src/Sbfem.Cli && dotnet fsi examples/piezo.fsx
// A piezoelectric strip between two earthed electrodes is bent, and the result is compared with the closed form.
#I "../artifacts/bin/Sbfem.Cli/debug"
#r "MathNet.Numerics.dll"
#r "Sbfem.Core.dll"

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core

// PZT-4 in plane strain, poled along y, in SI units.
let c11, c13, c33, c44 = 139e9, 74.3e9, 115e9, 25.6e9
let e31, e33, e15, k11, k33 = -5.2, 15.1, 12.7, 6.46e-9, 5.62e-9

// The components are ux, uy and the potential φ. The matrix takes εxx, εyy, γxy, ∂φ/∂x, ∂φ/∂y to σxx, σyy, σxy, Dx, Dy.
let strains = [ [ (0, 0) ]; [ (1, 1) ]; [ (0, 1); (1, 0) ]; [ (2, 0) ]; [ (2, 1) ] ]

let constants =
    Matrix<float>
        .Build.DenseOfArray(
            array2D
                [ [ c11; c13; 0.0; 0.0; e31 ]
                  [ c13; c33; 0.0; 0.0; e33 ]
                  [ 0.0; 0.0; c44; e15; 0.0 ]
                  [ 0.0; 0.0; e15; -k11; 0.0 ]
                  [ e31; e33; 0.0; 0.0; -k33 ] ]
        )

let length, half, slope = 0.01, 0.0005, 2e10
let mesh = Mesh.voronoi [ 0.0; -half ] [ length; half ] 40 1 |> Outcome.get
let basis = Basis.Create(mesh, 2, Outcome.get (LinearLaw.OfStrains(2, strains, constants))) |> Outcome.get

// The free end has the stress σxx = slope × y. The other end slides along y, but for one node.
let loads = basis.FacetVector(Selection.group "xmax", fun v at -> slope * at.At.Y * v.Value 0)

let zero, corner =
    Field.Constant 0.0, basis.Nodes |> Seq.findIndex (fun node -> (node - Point(0.0, half)).Length < 1e-9)

let held =
    [ yield! basis.Prescribe(Selection.group "xmin", 0, zero)
      yield! basis.Prescribe(Selection.Groups [ "ymin"; "ymax" ], 2, zero)
      3 * corner + 1, 0.0 ]

let unknowns = basis.Constrain(basis.Stiffness, loads, held).Solve() |> Outcome.get

// With σxx alone, each strain is y times its entry here.
let rates = slope * constants.Inverse().Column 0

for name, found, exact in
    [ "deflection of the end, µm",
      1e6 * basis.At(unknowns, Point(length, half)).Value 1,
      -0.5e6 * rates[0] * length ** 2.0
      "potential in the middle, V", basis.At(unknowns, Point(0.5 * length, 0.0)).Value 2, -0.5 * rates[4] * half ** 2.0 ] do
    printfn $"{name}: %.6f{found}, exactly %.6f{exact}"

    if abs (found / exact - 1.0) > 1e-7 then failwith "The result is not that of the closed form"
