module Sbfem.Tests.WholeProblemTests

open Expecto
open Sbfem.Core
open Sbfem.Tests.Claims

[<Tests>]
let tests =
    forAll
        "every claim holds for coarse and awkward problems, unless a warning owns up to that claim"
        40
        Recipes.any
        (fun recipe ->
            let trial = Trial(recipe, Settings.Default)
            let missed = misses trial.Plain.Solution.Diagnostics (measure trial)
            Expect.isEmpty missed $"%A{missed}")
