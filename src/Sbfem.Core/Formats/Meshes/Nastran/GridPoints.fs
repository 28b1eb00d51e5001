namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core

/// The places of a Nastran deck's grid points, which may be given in coordinate systems that rest on each other.
[<Sealed>]
type internal GridPoints(cards: BulkCard[]) =
    let grids, known = Dictionary<int64, BulkCard>(), Dictionary<int64, Point -> Point>()

    /// Each system's card, and the field at which it starts there.
    let systems = Dictionary<int64, BulkCard * int>()

    let usualSystem =
        cards |> Array.tryFind (fun card -> card.Name = "GRDSET") |> Option.fold (fun _ card -> card.Integer 1) 0L

    do
        for card in cards do
            match card.Name with
            | "GRID" -> grids[card.Integer 0] <- card
            | "CORD2R"
            | "CORD2C"
            | "CORD2S" -> systems[card.Integer 0] <- (card, 0)
            | "CORD1R"
            | "CORD1C"
            | "CORD1S" -> [ 0; 4 ] |> List.iter (fun first -> systems[card.Integer first] <- (card, first))
            | _ -> ()

    /// From (r, θ, z) or (r, θ, φ), with angles in degrees.
    let rectangular (kind: char) (p: Point) : Point =
        let sine, cosine = Double.SinPi(p.Y / 180.0), Double.CosPi(p.Y / 180.0)

        match kind with
        | 'C' -> Point(p.X * cosine, p.X * sine, p.Z)
        | 'S' -> p.X * Point(sine * Double.CosPi(p.Z / 180.0), sine * Double.SinPi(p.Z / 180.0), cosine)
        | _ -> p

    let missing (user: BulkCard) (what: string) : 'T =
        Code.UndefinedReference.At($"{user.Place}: {user.Name}").Fail
            $"The deck has no {what}, or that rests on itself. Add its card, or export the mesh in the basic coordinate system."

    let rec toBasic (depth: int) (user: BulkCard) (number: int64) : Point -> Point =
        match known.TryGetValue number, systems.TryGetValue number with
        | _ when number = 0L -> id
        | (true, found), _ -> found
        | _, (true, (card, first)) when depth < 100 ->
            let corner (i: int) =
                if card.Name[4] = '2' then
                    toBasic (depth + 1) card (card.Integer 1) (card.Point(2 + 3 * i))
                else
                    match grids.TryGetValue(card.Integer(first + 1 + i)) with
                    | true, grid -> placeOf (depth + 1) grid
                    | _ -> missing card $"grid point {card.Integer(first + 1 + i)}"

            // The second point lies on the z axis, and the third in the plane of x and z.
            let origin = corner 0
            let z = (corner 1 - origin).Unit
            let y = z.Cross(corner 2 - origin).Unit

            if not y.IsFinite then
                Code.DamagedFile.At($"{card.Place}: {card.Name}").Fail "Its three points lie on one line. Mend them."

            known[number] <- rectangular card.Name[5] >> fun p -> origin + p.X * y.Cross z + p.Y * y + p.Z * z
            known[number]
        | _ -> missing user $"coordinate system {number} of a kind CORD1 or CORD2"

    and placeOf (depth: int) (grid: BulkCard) : Point =
        toBasic depth grid (if grid.Text 1 = "" then usualSystem else grid.Integer 1) (grid.Point 2)

    member _.PlaceOf(grid: BulkCard) : Point = placeOf 0 grid
