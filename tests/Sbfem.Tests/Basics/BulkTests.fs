module Sbfem.Tests.BulkTests

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open Sbfem.Core

let private threads count = Work(count, CancellationToken.None, (fun _ _ -> ()))

/// A length that may span several ranges, and a seed.
let private sizes =
    Arb.fromGenShrink (
        Gen.zip (Gen.oneof [ Gen.choose (0, 20); Gen.choose (0, 40000) ]) (Gen.choose (0, 1000)),
        fun (count, seed) -> [ if count > 0 then count / 2, seed ]
    )

let private numbers (count, seed) =
    let random = Random seed
    Array.init count (fun _ -> random.Next(count / 3 + 1))

[<Tests>]
let tests =
    testList
        "parallel passes"
        [ forAll "selecting, mapping and finding repeats agree with the array library" 30 sizes (fun case ->
              let work, values = threads 3, numbers case
              let positions = Array.init values.Length id

              let firstOf =
                  positions |> Array.groupBy (Array.get values) |> Array.map (fun (v, all) -> v, all[0]) |> dict

              Expect.equal
                  (Bulk.occurring work (values.Length + 1) values)
                  (Array.sort (Array.distinct values))
                  "occurring"

              Expect.equal (Bulk.map work values ((*) 2)) (Array.map ((*) 2) values) "map"

              Expect.equal
                  (Bulk.firsts work (values |> Array.map (fun v -> int64 v * 0x2545F4914F6CDD1DL)))
                  (values |> Array.map (fun v -> firstOf[v]))
                  "firsts")

          forAll "the Z-order curve sorts points on a line" 20 sizes (fun case ->
              let values = Array.distinct (numbers case)
              let order = Morton.order (threads 3) (values |> Array.map (fun v -> Point(float v, 0.0)))
              Expect.equal (Array.map (Array.get values) order) (Array.sort values) "sorted")

          test "nested loops run every step once" {
              let work, counts = threads 4, Array.zeroCreate<int> 2000

              let half (first: int) () =
                  for round in 0..19 do
                      work.Each(50, fun i -> Interlocked.Increment &counts[first + 50 * round + i] |> ignore)

              for _ in 1..50 do
                  work.Both(half 0, half 1000) |> ignore

              Expect.allEqual counts 50 "steps"
          }

          test "of several failures the lowest is thrown, even if it comes last" {
              use later = new ManualResetEventSlim()

              let step i =
                  if i = 3 then later.Wait 2000 |> ignore
                  if i = 9 then later.Set()
                  if i = 3 || i >= 9 then invalidOp (string i)

              Expect.throwsC (fun () -> (threads 3).Each(100, step)) (fun thrown ->
                  Expect.equal thrown.Message "3" "index")
          } ]
