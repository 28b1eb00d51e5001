/// The C# compiler demands a summary for each public member. The F# compiler does not, so this does.
module Sbfem.Tests.IntelliSenseTests

open System
open System.IO
open System.Reflection
open System.Text.RegularExpressions
open System.Xml.Linq
open Expecto
open Microsoft.FSharp.Reflection

let private own =
    BindingFlags.Public ||| BindingFlags.Instance ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly

let private nameOf (kind: Type) = kind.FullName.Replace('+', '.')

/// What the author of a type has written, without what the compiler adds or every object has.
let private namesIn (kind: Type) =
    let isUnion, isRecord = FSharpType.IsUnion kind, FSharpType.IsRecord kind
    let cases = if isUnion then FSharpType.GetUnionCases kind |> Array.map _.Name else [||]

    let added =
        set
            [ "Tag"
              "Equals"
              "GetHashCode"
              "CompareTo"
              "ToString"
              "Finalize"
              "value__"
              for case in cases do
                  yield! [ "Is" + case; "New" + case ] ]

    let isWritten (m: MemberInfo) =
        match m with
        | :? MethodInfo as m -> not (m.Name.StartsWith "get_" || m.Name.EndsWith "$W")
        | :? ConstructorInfo
        | :? Type -> false
        | :? PropertyInfo -> isRecord || not (isUnion && m.IsDefined typeof<CompilationMappingAttribute>)
        | _ -> true

    [ nameOf kind
      for name in Seq.append cases (kind.GetMembers own |> Seq.filter isWritten |> Seq.map _.Name) do
          if not (added.Contains name) then $"{nameOf kind}.{name}" ]

let undocumented (assembly: Assembly) =
    let documented =
        XDocument.Load(Path.ChangeExtension(assembly.Location, "xml")).Descendants "member"
        |> Seq.filter (fun entry -> entry.Value.Trim() <> "")
        |> Seq.map (fun entry -> Regex.Replace(entry.Attribute("name").Value, @"^.:|(``\d+)?\(.*|``\d+$", ""))
        |> set

    assembly.GetExportedTypes()
    |> Seq.filter (fun kind -> not (kind.IsNested && FSharpType.IsUnion(kind.DeclaringType, true)))
    |> Seq.collect namesIn
    |> Seq.distinct
    |> Seq.filter (documented.Contains >> not)
    |> List.ofSeq

[<Tests>]
let tests =
    test "IntelliSense has a sentence for each public F# member" {
        for kind in [ typeof<Sbfem.Core.Mesh>; typeof<Sbfem.Generators.Cell> ] do
            Expect.equal (String.concat ", " (undocumented kind.Assembly)) "" "those without"
    }
