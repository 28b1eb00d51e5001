/// The manual's programs run outside the checkout, with nothing but the packages.
module Sbfem.Tests.PackageTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto

let private blocks (page: string) (language: string) =
    Regex.Matches(
        File.ReadAllText(Path.Combine(root, "docs", page)),
        $"```{language}\n(.*?)```",
        RegexOptions.Singleline
    )
    |> Seq.map _.Groups[1].Value
    |> String.concat ""

[<Tests>]
let tests =
    test "the manual's C# and F# print what it shows, with the packed packages" {
        inFolder (fun folder ->
            let feed, here = Path.Combine(folder, "feed"), DirectoryInfo(AppContext.BaseDirectory).Name

            let usual =
                Path.Combine(Environment.GetFolderPath Environment.SpecialFolder.UserProfile, ".nuget", "packages")

            // The packages are unpacked here, and their dependencies come from where the build put them.
            let environment =
                [ "NUGET_PACKAGES", Path.Combine(folder, "packages")
                  "NUGET_FALLBACK_PACKAGES",
                  defaultArg (Option.ofObj (Environment.GetEnvironmentVariable "NUGET_PACKAGES")) usual
                  "LC_ALL", "C" ]

            let succeeded (code: int, output: string) =
                Expect.equal code 0 output
                output.ReplaceLineEndings "\n"

            let write (name: string) (text: string) = File.WriteAllText(Path.Combine(folder, name), text)

            for project in [ "Sbfem.Core.fsproj"; "Sbfem.CSharp"; "Sbfem.Plotting"; "Sbfem.Generators" ] do
                run
                    "dotnet"
                    [ "pack"
                      $"src/{project}"
                      "--no-build"
                      "-c"
                      here
                      "-o"
                      feed
                      "-p:PackageVersion=0.0.1"
                      "-p:PublishReadyToRun=false" ]
                    []
                |> succeeded
                |> ignore

            write
                "manual.fsx"
                ($"#i \"\"\"nuget: {feed}\"\"\"\n#r \"nuget: Sbfem.Generators, 0.0.1\"\n" + blocks "fsharp.md" "fsharp")

            Expect.equal
                (succeeded (runIn folder "dotnet" [ "fsi"; "manual.fsx" ] environment))
                (blocks "fsharp.md" "text")
                "F#"

            write
                "Host.csproj"
                """<Project Sdk="Microsoft.NET.Sdk">
                     <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
                     <ItemGroup><PackageReference Include="Sbfem.Plotting" Version="0.0.1" /><Compile Remove="packages/**" /></ItemGroup>
                   </Project>"""

            File.Copy(Path.Combine(root, "examples", "Tutorial", "Program.cs"), Path.Combine(folder, "Program.cs"))

            File.Copy(
                Path.Combine(root, "examples", "plate.msh"),
                Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "examples")).FullName, "plate.msh")
            )

            runIn folder "dotnet" [ "build"; "--source"; feed; "-o"; "built"; "-p:NuGetAudit=false" ] environment
            |> succeeded
            |> ignore

            Expect.stringStarts
                (succeeded (runIn folder "dotnet" [ "built/Host.dll" ] environment))
                (blocks "csharp.md" "text")
                "C#")
    }
