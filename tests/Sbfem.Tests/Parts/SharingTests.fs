module Sbfem.Tests.SharingTests

open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Numerics

let private among ranks job = Team.run ranks (fun settings -> job (Communicator settings.Solver))

[<Tests>]
let tests =
    testList
        "processes"
        [ test "plain data arrives as it was sent" {
              let own (rank: int) =
                  [ Some("é<", [| Point(float rank, -0.0, infinity) |]); None ],
                  Code.OverLimit.Error "x",
                  [| [||]; [| 1L <<< 40 |] |]

              for found in among 3 (fun processes -> processes.Gather(own processes.Rank)) do
                  Expect.equal found (Array.init 3 own) "what all sent"
          }
          forAll
              "shared things are summed, and each has one owner"
              15
              (Arb.fromGen (
                  Gen.nonEmptyListOf (Gen.listOf (Gen.choose (0, 30)) |> Gen.map List.distinct)
                  |> Gen.map (List.truncate 5)
              ))
              (fun held ->
                  let job (processes: Communicator) =
                      let things = Array.ofList held[processes.Rank]

                      let sharing =
                          Sharing(processes, things.Length, Array.init things.Length id, Array.map int64 things)

                      let sums, owners =
                          Array.create things.Length 1.0, Array.create things.Length (float processes.Rank)

                      sharing.Sum(sums, 1)
                      sharing.Fill(owners, 1)
                      List.ofArray (Array.zip3 sums owners sharing.IsOwned)

                  for rank, found in Array.indexed (among held.Length job) do
                      let expected (thing: int) =
                          let owner = List.findIndex (List.contains thing) held
                          float (List.filter (List.contains thing) held).Length, float owner, owner = rank

                      Expect.equal found (List.map expected held[rank]) "holders and owners")
          test "unknowns are numbered beyond 2³¹" {
              // The first process only claims its three billion nodes. The other two share one.
              let job (processes: Communicator) =
                  let items = if processes.Rank = 0 then [||] else [| 2 |]
                  let sharing = Sharing(processes, 3, items, Array.map int64 items)

                  let ownership =
                      { Processes = processes; IsOwned = sharing.IsOwned; Fill = fun values -> sharing.Fill(values, 1) }

                  if processes.Rank = 0 then
                      processes.Each 3e9 |> ignore
                      ownership.Fill(Array.zeroCreate 3)
                      0L, []
                  else
                      let nodes = Subdomain.number ownership 3 [| 0; 1; 2 |]
                      nodes.AllNodes, List.map nodes.RowOf [ 0; 4; 8 ]

              Expect.equal
                  (among 3 job).[1..]
                  [| 3_000_000_005L, [ 9_000_000_000L; 9_000_000_004L; 9_000_000_008L ]
                     3_000_000_005L, [ 9_000_000_009L; 9_000_000_013L; 9_000_000_008L ] |]
                  "the rows"
          }
          test "a fault on one process reaches all, wherever they wait" {
              let job (processes: Communicator) =
                  Outcome.attempt (fun () ->
                      processes.Collectively(fun () ->
                          if processes.Rank = 2 then Code.OverLimit.At("a place").Fail "Here."
                          Fail.within "elsewhere" (fun () -> processes.Collectively(fun () -> processes.Gather 1)))),
                  processes.Total 1.0

              Expect.allEqual
                  (among 4 job)
                  (Error(Code.OverLimit.At("a place").Error "Here."), 4.0)
                  "the fault, and a sum afterwards"
          }
          test "a warning that several give is kept once" {
              let jump entry at = Code.ValueJumps.At($"boundary {entry}").Warn $"a jump at {at}."

              let job (processes: Communicator) =
                  (Whole processes).Warnings [ jump 1 processes.Rank; jump (processes.Rank + 2) 7 ]

              Expect.equal (among 2 job).[1] [ jump 1 0; jump 2 7; jump 3 7 ] "the warnings"
          } ]
