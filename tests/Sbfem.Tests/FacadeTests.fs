/// Runs the checks that are written in C#: each public static method of that project is one test.
module Sbfem.Tests.FacadeTests

open System
open System.Reflection
open Expecto
open Sbfem.CSharp.Tests

[<Tests>]
let tests =
    testList
        "C#"
        [ for t in typeof<FacadeChecks>.Assembly.GetExportedTypes() do
              for check in t.GetMethods(BindingFlags.Public ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly) do
                  test $"{t.Name} {check.Name}" {
                      try
                          check.CreateDelegate<Action>().Invoke()
                      with :? SkipException as reason ->
                          skiptest reason.Message
                  } ]
