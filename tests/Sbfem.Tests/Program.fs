module Sbfem.Tests.Program

open Expecto

[<EntryPoint>]
let main arguments =
    // One at a time: the solver uses all cores itself.
    runTestsInAssemblyWithCLIArgs [ Sequenced; No_Spinner; Colours 0 ] arguments
