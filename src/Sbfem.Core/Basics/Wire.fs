namespace Sbfem.Core

open System
open System.Collections.Concurrent
open System.IO
open System.Reflection
open System.Runtime.CompilerServices
open System.Runtime.InteropServices

/// Plain data as bytes, for another process of the same job: numbers, texts, arrays, and whatever has only those in its fields.
module internal Wire =
    let private knownFields: ConcurrentDictionary<Type, FieldInfo[]> = ConcurrentDictionary()

    let private fieldsOf (kind: Type) : FieldInfo[] =
        let find (own: Type) =
            own.GetFields(BindingFlags.Instance ||| BindingFlags.Public ||| BindingFlags.NonPublic)
            |> Array.sortBy _.MetadataToken

        knownFields.GetOrAdd(kind, find)

    /// Whether a value holds no references, so that its memory can be copied.
    let rec private isFlat (kind: Type) : bool =
        kind.IsPrimitive || (kind.IsValueType && fieldsOf kind |> Array.forall (fun field -> isFlat field.FieldType))

    let private memoryOf (items: Array) (kind: Type) : Span<byte> =
        MemoryMarshal.CreateSpan(
            &MemoryMarshal.GetArrayDataReference items,
            Checked.(*) items.Length (RuntimeHelpers.SizeOf kind.TypeHandle)
        )

    let rec private write (writer: BinaryWriter) (kind: Type) (value: obj) : unit =
        match value with
        | null -> writer.Write -1
        | _ when isFlat kind ->
            let one = Array.CreateInstance(kind, 1)
            one.SetValue(value, 0)
            write writer (one.GetType()) one
        | :? string as text -> write writer typeof<char[]> (text.ToCharArray())
        | :? Array as items ->
            let item = kind.GetElementType()
            writer.Write items.Length

            if isFlat item then
                writer.Write(Span.op_Implicit (memoryOf items item): ReadOnlySpan<byte>)
            else
                for i in 0 .. items.Length - 1 do
                    write writer item (items.GetValue i)
        | _ ->
            // The case of a union is a type within it.
            writer.Write 0
            writer.Write(if value.GetType() = kind then "" else value.GetType().Name)

            for field in fieldsOf (value.GetType()) do
                write writer field.FieldType (field.GetValue value)

    let rec private read (reader: BinaryReader) (kind: Type) : obj =
        let items (item: Type) (count: int) =
            let found = Array.CreateInstance(item, count)

            if isFlat item then
                reader.BaseStream.ReadExactly(memoryOf found item)
            else
                for i in 0 .. count - 1 do
                    found.SetValue(read reader item, i)

            found

        match reader.ReadInt32() with
        | -1 -> null
        | _ when isFlat kind -> (items kind 1).GetValue 0
        | count when kind = typeof<string> -> String(items typeof<char> count :?> char[])
        | count when kind.IsArray -> items (kind.GetElementType()) count
        | _ ->
            let own =
                match reader.ReadString() with
                | "" -> kind
                | case -> kind.GetNestedType(case, BindingFlags.Public ||| BindingFlags.NonPublic)

            let value = RuntimeHelpers.GetUninitializedObject own
            fieldsOf own |> Array.iter (fun field -> field.SetValue(value, read reader field.FieldType))
            value

    /// In words of eight bytes.
    let pack (value: 'T) : float[] =
        use stream = new MemoryStream()
        use writer = new BinaryWriter(stream)
        write writer typeof<'T> value
        let words = Array.zeroCreate<float>(int ((stream.Length + 7L) / 8L))
        Buffer.BlockCopy(stream.GetBuffer(), 0, words, 0, int stream.Length)
        words

    let unpack<'T> (words: ArraySegment<float>) : 'T =
        use reader = new BinaryReader(new MemoryStream(MemoryMarshal.AsBytes(words.AsSpan()).ToArray()))
        unbox (read reader typeof<'T>)
