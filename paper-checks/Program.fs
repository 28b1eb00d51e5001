/// dotnet run -c Release --project paper-checks [FOLDER]
module Sbfem.PaperChecks.Program

open System.IO

[<EntryPoint>]
let main (arguments: string[]) : int =
    let folder = Directory.CreateDirectory(defaultArg (Array.tryHead arguments) "artifacts/paper").FullName
    let rows = Tables.compute false
    File.WriteAllText(Path.Combine(folder, "paper-tables.md"), Tables.markdown rows)
    printfn $"{Tables.markdown rows}"
    Figures.ofRows folder rows

    let drifts =
        List.choose (fun (row: Row) -> row.Drift) rows
        @ Figures.irregular folder 2 [ 2; 4; 6 ] [ 16; 64; 256; 1024 ]
        @ Figures.irregular folder 3 [ 1; 2; 3 ] [ 8; 40; 200 ]
        @ Figures.inOrder folder 2 6
        @ Figures.inOrder folder 3 4

    drifts |> List.iter (eprintfn "drift: %s")
    printfn $"{rows.Length} rows checked, {drifts.Length} drifts. The tables and figures are in {folder}."
    min 1 drifts.Length
