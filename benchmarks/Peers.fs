/// The functions of peers.c, which benchmarks/run compiles.
module Sbfem.Benchmarks.Peers

open System.Runtime.InteropServices

[<DllImport("peers", EntryPoint = "peer_product")>]
extern void product(int _n, float& _a, float& _b, float& _c)

[<DllImport("peers", EntryPoint = "peer_eigen")>]
extern void eigen(int _n, float[] _e0, float[] _e1, float[] _e2, float[] _k)

[<DllImport("peers", EntryPoint = "peer_cholesky")>]
extern void cholesky(int _n, int[] _start, int[] _rows, float[] _values, int _metis, float[] _result)
