namespace Sbfem.Core

open System
open System.Globalization

/// Pieces of messages, the same in every locale.
module internal Show =
    let number (value: float) : string = (value + 0.0).ToString("G10", CultureInfo.InvariantCulture)
    let rough (value: float) : string = value.ToString("G3", CultureInfo.InvariantCulture)
    let digits (count: int) (value: float) : string = value.ToString($"G{count}", CultureInfo.InvariantCulture)
    let brief (value: float) : string = value.ToString("0.#e0", CultureInfo.InvariantCulture)
    let count (value: float) : string = value.ToString("N0", CultureInfo.InvariantCulture)
    let gigabytes (bytes: float) : string = (bytes / 1e9).ToString("0.0#", CultureInfo.InvariantCulture) + " GB"
    let plural (n: int) (noun: string) : string = count (float n) + " " + noun + (if n = 1 then "" else "s")

    /// Control characters could steer a terminal.
    let private plain (text: string) : string =
        String.map
            (fun c -> if Char.IsControl c then ' ' else c)
            (if text.Length > 100 then text.Substring(0, 100) + "..." else text)

    let quoted (text: string) : string = "\"" + plain text + "\""

    let list (items: string seq) : string =
        let all = Array.ofSeq items
        String.Join(", ", Array.truncate 40 all |> Array.map plain) + (if all.Length > 40 then ", ..." else "")

    let private editDistance (a: string) (b: string) : int =
        let mutable row = Array.init (b.Length + 1) id

        for i in 1 .. a.Length do
            let next = Array.create (b.Length + 1) i

            for j in 1 .. b.Length do
                let change = if Char.ToLowerInvariant a[i - 1] = Char.ToLowerInvariant b[j - 1] then 0 else 1
                next[j] <- min (row[j - 1] + change) (1 + min row[j] next[j - 1])

            row <- next

        row[b.Length]

    /// " Did you mean ...?" with the known word nearest to `word`, or nothing if none is near.
    let suggestion (word: string) (known: string seq) : string =
        known
        |> Seq.map (fun candidate -> editDistance word candidate, candidate)
        |> Seq.filter (fun (distance, candidate) -> distance <= max 2 (max word.Length candidate.Length * 2 / 3))
        |> Seq.sortBy fst
        |> Seq.tryHead
        |> Option.map (fun (_, best) -> " Did you mean " + quoted best + "?")
        |> Option.defaultValue ""
