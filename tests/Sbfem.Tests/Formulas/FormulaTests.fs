module Sbfem.Tests.FormulaTests

open System
open Expecto
open Sbfem.Core

let private at = Point(0.3, 0.7, 1.1)

let private smooth =
    [ "sin(x*y) + cos(x*y) / tan(z)"
      "asin(x) * acos(y) - atan(z)"
      "atan2(y, x - z)"
      "sinh(x) * cosh(y) + tanh(z)"
      "exp(x) ^ y + log(z)"
      "sqrt(x + y) * abs(x - y)"
      "min(x, y, z) + max(x*x, y) + hypot(x, y, z)"
      "if(x < y, x^3, y) + z^2.5 + x^4" ]

[<Tests>]
let tests =
    testList
        "formulas"
        [ test "precedence and functions follow the manual" {
              for text, expected in
                  [ "-x^2", -0.09
                    "2^3^2", 512.0
                    "2^-1", 0.5
                    "1 - 2 - 3", -4.0
                    "8 / 2 / 2", 2.0
                    "2 * (x + y)", 2.0
                    "PI", Math.PI
                    "1.5d-1 + 2**3", 8.15
                    "if(x > y or not z < 1, 1, 2)", 1.0
                    "if(0 < y < x, 1, 2)", 2.0
                    "hypot(3, 4)", 5.0
                    "log(e)", 1.0
                    "atan2(1, -1)", 0.75 * Math.PI ] do
                  near 1e-15 (Field.valueAt (formula text) at) expected text
          }
          test "derivatives agree with central differences" {
              for text in smooth do
                  let f = get (Formula.Parse text)

                  for axis in 0..2 do
                      let step = 1e-5 * Point.Axis axis
                      below 1e-8 (f.GradientAt(at).[axis] - (f.ValueAt(at + step) - f.ValueAt(at - step)) / 2e-5) text
          }
          test "many points at once give what single points give" {
              let points = Array.init 777 (fun i -> (0.2 + 0.001 * float i) * at)

              for text in smooth do
                  Array.iter2
                      (fun p value -> near 1e-13 value (Field.valueAt (formula text) p) text)
                      points
                      (Field.values (formula text) 0.0 points)
          }
          test "bounds on a box hold every value in it" {
              let random = Random 1
              let draw () = Point(random.NextDouble(), random.NextDouble(), random.NextDouble())

              for text in
                  smooth
                  @ [ "1 / (x - y)"; "(x - 0.5)^2 - (y - 0.5)^3"; "if(x < 0.5 or not y > z, cos(9 * x), tan(5 * y))" ] do
                  for size in [ 1e-3; 0.03; 0.3; 1.0 ] do
                      let corner = (1.0 - size) * draw ()
                      let points = Array.init 50 (fun _ -> corner + size * draw ())
                      let bounds = (Field.bounds (formula text) 0.0 (Box.Around points)).Value

                      for value in Field.values (formula text) 0.0 points do
                          below 1e-12 (value - Math.Clamp(value, bounds.Low, bounds.High)) text
          }
          test "equality in a condition allows the slack, and strict order does not" {
              let holds text = (Condition.test (get (Condition.parse text)) 1e-6 [| Point(1.0 + 5e-7, 0.0) |])[0]

              Expect.equal
                  (List.map holds [ "x == 1"; "x <= 1"; "x != 1"; "x > 1"; "x == 1.00001" ])
                  [ true; true; false; true; false ]
                  "truth"
          }
          test "a very long sum needs no deep stack" {
              near
                  1e-12
                  ((get (Formula.Parse(String.Join("+", Seq.replicate 20000 "x*y")))).GradientAt at).X
                  14000.0
                  "slope"
          }
          test "mistakes are named" {
              refused Code.InvalidFormula (Field.parse "sine(x)")
              refused Code.InvalidFormula (Field.parse "sin(pi*x")
              refusedAs (Code.InvalidFormula, [ "character 2"; "*" ]) (Field.parse "2x")
              refused Code.InvalidFormula (Field.parse (String('(', 5000) + "x"))
              refused Code.InvalidFormula (Field.parse (String('-', 5000) + "x"))
              refused Code.InvalidFormula (Condition.parse "x = 1")
              refused Code.InvalidFormula (Condition.parse "x + 1")
          } ]
