namespace Sbfem.Core

open System
open System.Runtime.InteropServices
open MBrace.FsPickler

/// Values as words of eight bytes, for another process of the same job.
module internal Wire =
    let private serialiser: Lazy<BinarySerializer> = lazy FsPickler.CreateBinarySerializer()

    let pack (value: 'T) : float[] =
        let bytes = serialiser.Value.Pickle value
        let words = Array.zeroCreate<float>((bytes.Length + 7) / 8)
        Buffer.BlockCopy(bytes, 0, words, 0, bytes.Length)
        words

    let unpack<'T> (words: ArraySegment<float>) : 'T =
        serialiser.Value.UnPickle<'T>(MemoryMarshal.AsBytes(words.AsSpan()).ToArray())
