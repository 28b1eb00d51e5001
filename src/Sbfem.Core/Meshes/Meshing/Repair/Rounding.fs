namespace Sbfem.Core.Meshes

open System
open System.Globalization
open Sbfem.Core

/// How far a mesh source's rounding may have moved its points. Gaps no wider than that are not real.
[<Struct>]
type internal Rounding =
    {
        Anywhere: float
        /// Across a face that is level with the axes. Equal coordinates are rounded alike, so only arithmetic in
        /// single precision parts them.
        Level: float
    }

module internal Rounding =
    let exact: Rounding = { Anywhere = 0.0; Level = 0.0 }

    /// The significant digits of the shortest decimal that gives a number.
    let private digitsOf (value: float) : int =
        (abs value).ToString("R", CultureInfo.InvariantCulture).Split('E').[0].Replace(".", "").Trim('0').Length

    let private leadingPlace (value: float) : int = int (floor (log10 (abs value)))

    /// Judges by the digits that some of the points were written with. A few short numbers are taken as meant.
    let ofPoints (count: int) (point: int -> Point) : Rounding =
        let values =
            [| for i in 0 .. 1 + count / 500 .. count - 1 do
                   yield! (point i).ToArray 3 |]
            |> Array.filter (fun value -> value <> 0.0)
            |> Array.map abs
            |> Array.distinct

        if values.Length = 0 then
            exact
        else
            let digits, largest = Array.map digitsOf values, Array.max values
            let places = Array.map2 (fun value own -> leadingPlace value + 1 - own) values digits
            let most, finest, single = Array.max digits, Array.min places, 2.4e-7 * largest
            let isUsual (limit: int) (found: int[]) = 2 * (Array.filter ((=) limit) found).Length > max 20 found.Length
            let isRounded = most >= 4 && (isUsual most digits || isUsual finest places)

            let isSingle =
                most >= 7
                && (most <= 9 && values.Length > 10 || values |> Array.forall (fun v -> float (float32 v) = v))

            // The file may keep so many digits, or so many places.
            let unit = 10.0 ** float (max finest (leadingPlace largest + 1 - most))

            { Anywhere = max (if isRounded || most >= 6 then unit else 0.0) (if isSingle then single else 0.0)
              Level = if isSingle && (most > 9 || values.Length > 20) then single else 0.0 }
