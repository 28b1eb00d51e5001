/// What the tests of problem files with no settings share.
module Sbfem.Tests.DefaultRuns

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core

let fileOf (text: string) = withFile "p.toml" (utf8 (text.Replace(";", "\n"))) ProblemFile.load
let solved text = solve (get (fileOf text)).Problem
let written (value: float) = "(" + value.ToString("R", Globalization.CultureInfo.InvariantCulture) + ")"
let share (n: int) = float n / 20.0

/// Five whole numbers from 0 to 20, which shrink, and one of the first so many meshes.
let cases meshCount =
    Arb.fromGenShrink (
        Gen.zip (Gen.choose (0, meshCount - 1)) (Gen.listOfLength 5 (Gen.choose (0, 20))),
        fun (mesh, numbers) ->
            [ for i, n in List.indexed numbers do
                  if n > 0 then mesh, List.updateAt i (n / 2) numbers ]
    )

let within (uncertainty: float) (found: float) (exact: float) what =
    Expect.isTrue
        (abs (found - exact) <= uncertainty + 1e-9 * (1.0 + abs exact))
        $"{what}: {found} ± {uncertainty} for {exact}"
