namespace Sbfem.PaperChecks

open System.IO
open Sbfem.Core

type Row =
    { Series: string
      Order: int
      Level: int
      Ours: Run
      Reference: Run
      Printed: string list }

    /// How the row departs from the separate implementation, if it does. An L2 error below 1e-11 is partly round-off.
    member row.Drift: string option =
        let off (pick: Errors -> float) = abs (pick row.Ours.Errors / pick row.Reference.Errors - 1.0)
        let allowed = if row.Reference.Errors.L2 > 1e-11 then 0.005 else 0.25

        if row.Ours.Dofs = row.Reference.Dofs && off _.Energy <= 0.005 && off _.L2 <= allowed then
            None
        else
            Some $"{row.Series}, k = {row.Order}, level {row.Level}: got {row.Ours}, want {row.Reference}"

/// Tables 1 to 3 and Examples 1 to 3.
module Tables =
    /// With `quick`, only the rows of up to 700 unknowns.
    let compute (quick: bool) : Row list =
        use reader = new StreamReader(typeof<Row>.Assembly.GetManifestResourceStream "reference.csv")

        [ for cells in reader.ReadToEnd().Split '\n' |> Array.skip 3 |> Array.map _.Trim().Split(',') do
              if cells.Length = 9 && (not quick || int cells[3] <= 700) then
                  { Series = cells[0]
                    Order = int cells[1]
                    Level = int cells[2]
                    Ours = Cases.run cells[0] (int cells[1]) (int cells[2])
                    Reference = { Dofs = int64 cells[3]; Errors = { L2 = float cells[4]; Energy = float cells[5] } }
                    Printed = List.ofArray cells[6..] } ]

    let markdown (rows: Row list) : string =
        let line (row: Row) =
            $"| {row.Order} | {row.Level} | {row.Ours.Dofs} | {row.Printed[0]} | %.2e{row.Ours.Errors.L2} | {row.Printed[1]} | %.2e{row.Ours.Errors.Energy} | {row.Printed[2]} |\n"

        let table (series: string, own: Row list) =
            $"\n## {series}\n\n| k | level | unknowns | printed | L2 | printed | energy | printed |\n"
            + String.replicate 8 "| --- "
            + "|\n"
            + (own |> List.map line |> String.concat "").Replace("e-0", "e-").Replace("e+0", "e+")

        "# The paper's tables\n\nWritten by paper-checks: Sbfem's values, each beside the printed one. See [the paper](paper.md).\n"
        + (rows
           |> List.filter (fun row -> row.Printed.Head <> "")
           |> List.groupBy _.Series
           |> List.map table
           |> String.concat "")
