/// The core's public surface is on record, so that no change to it goes unnoticed.
module Sbfem.Tests.SurfaceTests

open System
open System.IO
open System.Reflection
open System.Text
open Expecto

let private surface () =
    let declared = BindingFlags.Public ||| BindingFlags.Instance ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly
    let generated = set [ "Equals"; "GetHashCode"; "CompareTo"; "ToString"; "get_Tag" ]

    [ for t in typeof<Sbfem.Core.Mesh>.Assembly.GetExportedTypes() do
          for m in t.GetMembers declared do
              match m with
              | :? MethodBase as method when not (generated.Contains method.Name) ->
                  let names = method.GetParameters() |> Array.map _.Name |> String.concat ", "

                  RegularExpressions.Regex.Replace(
                      $"{t.FullName}: {method} [{names}]",
                      @"(Sbfem\.Core|Microsoft\.FSharp\.\w+|System)\.",
                      ""
                  )
              | _ -> () ]
    |> List.sortWith (fun a b -> String.CompareOrdinal(a, b))

[<Tests>]
let tests =
    test "the core's public surface is as recorded" {
        let path = Path.Combine(root, "src", "Sbfem.Core", "PublicSurface.txt")
        let recorded = if File.Exists path then List.ofArray (File.ReadAllLines path) else []

        if Environment.GetEnvironmentVariable "SBFEM_RECORD_SURFACE" = "1" then
            File.WriteAllLines(path, surface ())

        Expect.isEmpty (List.except (surface ()) recorded) "members that were removed or changed"

        Expect.isEmpty
            (List.except recorded (surface ()))
            "new members; record them by running this test with SBFEM_RECORD_SURFACE=1"
    }
