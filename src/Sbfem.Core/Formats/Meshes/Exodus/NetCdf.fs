namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core

/// A netCDF file in one of its classic forms: CDF-1, CDF-2 with 64-bit offsets, or CDF-5 with 64-bit counts too.
/// Variables that grow with time are not read.
[<Sealed>]
type internal NetCdf(bytes: byte[]) =
    let scanner = Scanner(bytes, false, BigEndian = true)
    let version = scanner.Bytes(4)[3]
    let dimensions = ResizeArray<string * int64>()

    /// Each variable's shape, text attributes, type and offset.
    let variables = Dictionary<string, int64[] * IDictionary<string, string> * int64 * int64>()

    let size () : int64 = scanner.Binary(if version = 5uy then 8 else 4)
    let count (least: int) : int = scanner.Fitting(size (), least)

    /// The kind, as `Numbers.ofBytes` takes it, and the bytes of a type.
    let typeOf (code: int64) : char * int =
        if code < 1L || code > 11L then
            scanner.Fail $"There is no netCDF type {code}: the file is damaged. Save it again."

        "iuiiffuuuiu"[int code - 1], [| 1; 1; 2; 4; 4; 8; 1; 2; 4; 8; 8 |].[int code - 1]

    let padded (length: int) : byte[] =
        let data = scanner.Bytes length
        scanner.Bytes(-length &&& 3) |> ignore
        data

    let text (data: byte[]) : string =
        Text.Encoding.UTF8.GetString(ReadOnlySpan(Array.takeWhile ((<>) 0uy) data)).Trim()

    /// A list begins with a tag that says what it holds.
    let list (read: string -> 'T) : 'T[] =
        scanner.Binary 4 |> ignore
        Array.init (count 8) (fun _ -> read (text (padded (count 1))))

    let attributes () : IDictionary<string, string> =
        list (fun name ->
            let _, width = typeOf (scanner.Binary 4)
            name, text (padded (width * count width)))
        |> dict

    let lengthOf (dimension: int64) : int64 =
        if dimension < 0L || dimension >= int64 dimensions.Count || snd dimensions[int dimension] < 0L then
            scanner.Fail "A variable has a dimension that the file does not define: it is damaged. Save it again."

        snd dimensions[int dimension]

    let raw (name: string) : char * int * byte[] =
        match variables.TryGetValue name with
        | true, (shape, _, code, offset) ->
            let kind, width = typeOf code
            let length = shape |> Array.fold (fun total n -> total * float n) (float width)

            if length > 0.0 && (offset < 0L || float offset + length > float bytes.Length) then
                Code.DamagedFile.Fail
                    $"The variable {name} reaches past the end of the file, which is truncated. Save or copy it again."

            kind, width, (if length > 0.0 then Array.sub bytes (int offset) (int length) else [||])
        | _ -> Code.DamagedFile.Fail $"The variable {name} is missing. Is it an Exodus II mesh, and is it whole?"

    do
        if bytes[..2] <> "CDF"B || not (List.contains version [ 1uy; 2uy; 5uy ]) then
            Code.DamagedFile.Fail
                "It is no Exodus II mesh in the classic form of netCDF. If it is netCDF-4, \"nccopy -k cdf5 old.e new.e\" converts it."

        size () |> ignore
        dimensions.AddRange(list (fun name -> name, size ()))
        attributes () |> ignore

        list (fun name ->
            let shape = Array.init (count 4) (fun _ -> lengthOf (size ()))
            let own, code, _ = attributes (), scanner.Binary 4, size ()
            variables[name] <- (shape, own, code, scanner.Binary(if version = 1uy then 4 else 8)))
        |> ignore

    let lengths = dict dimensions

    /// 0 if there is no such dimension. No dimension of a mesh is longer than its file.
    member _.Length(dimension: string) : int =
        match lengths.TryGetValue dimension with
        | true, length when length < 0L || length > int64 bytes.Length ->
            Code.DamagedFile.Fail
                $"The dimension {dimension} is {length}, more than the file can hold: it is truncated or damaged. Save it again."
        | _, length -> int length

    member _.HasDimension(name: string) : bool = lengths.ContainsKey name
    member _.Has(variable: string) : bool = variables.ContainsKey variable

    /// Empty if it is missing.
    member _.Attribute(variable: string, name: string) : string =
        match variables.TryGetValue variable with
        | true, (_, own, _, _) when own.ContainsKey name -> own[name]
        | _ -> ""

    member _.Numbers(variable: string) : float[] =
        let kind, width, data = raw variable
        Numbers.ofBytes kind width true data

    /// The rows of a table of characters; none if it is missing.
    member _.Texts(variable: string) : string[] =
        match variables.TryGetValue variable with
        | true, ([| _; width |], _, _, _) when width > 0L && width < 100000L ->
            let _, _, data = raw variable
            Array.chunkBySize (int width) data |> Array.map text
        | _ -> [||]
