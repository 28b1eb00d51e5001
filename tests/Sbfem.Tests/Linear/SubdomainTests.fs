module Sbfem.Tests.SubdomainTests

open Expecto
open FsCheck.FSharp
open Sbfem.Core

[<Tests>]
let tests =
    testList
        "subdomains"
        [ test "unknowns are numbered beyond 2³¹" {
              let nodes =
                  { AllNodes = 3_000_000_000L
                    First = 2_999_999_998L
                    Owned = 2
                    Ghosts = [| 1_000_000_000L |]
                    Components = 3 }

              Expect.equal
                  (List.map nodes.RowOf [ 0; 5; 7 ])
                  [ 8_999_999_994L; 8_999_999_999L; 3_000_000_001L ]
                  "the rows"
          }
          forAll
              "each node has one number, on its owner and as a ghost"
              20
              (Arb.fromGen (Gen.zip (Gen.choose (2, 9)) (Gen.choose (1, 4))))
              (fun (ranks, n) ->
                  let model =
                      Static.discretise
                          Work.Serial
                          (Communicator LinearSolver.Direct)
                          (Definition.ofProblem (elastic 2 1.0 0.3 (square n)))

                  let whole = (Stiffness.assemble Work.Serial model).System
                  let rankOf = Array.init whole.Count (fun e -> 7 * e % ranks)
                  let owners = Subdomain.owners ranks 2 whole rankOf

                  let numbered =
                      [ for rank in 0 .. ranks - 1 do
                            let own = whole.Sequence |> Array.filter (fun e -> rankOf[e] = rank)
                            let part = Subdomain.create Work.Serial rank 2 { whole with Sequence = own } owners

                            for e in own do
                                yield!
                                    Array.zip
                                        (whole.Dofs.Copy e)
                                        (Array.map part.Nodes.RowOf (part.System.Dofs.Copy e)) ]
                      |> List.distinct

                  Expect.equal (List.sort (List.map snd numbered)) [ 0L .. int64 whole.Size - 1L ] "the numbers") ]
