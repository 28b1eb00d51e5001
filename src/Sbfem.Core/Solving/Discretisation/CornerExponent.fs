namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The components that are held on a ray, and whether it slides on a slant.
type internal RaySupport = { Held: bool[]; Slides: bool }

/// A wedge of one material at a vertex, and the supports on the rays where it starts and ends.
[<NoEquality; NoComparison>]
type internal MaterialWedge = { Angle: float; Medium: Medium; Modulus: float; First: RaySupport; Last: RaySupport }

/// All that the exponents at a vertex of a plane mesh depend on.
[<NoEquality; NoComparison>]
type internal CornerShape =
    {
        /// The angle from the x axis at which the first wedge starts.
        Start: float
        Wedges: MaterialWedge[]
        IsInside: bool
    }

    /// Equal for corners with the same exponents.
    member shape.Key: float list =
        let grain (value: float) = floor (1e6 * value + 0.381)

        [ grain shape.Start
          if shape.IsInside then 1.0 else 0.0
          for wedge in shape.Wedges do
              grain wedge.Angle
              grain (log (wedge.Modulus / shape.Wedges[0].Modulus))
              yield! wedge.Medium.Key

              for held in
                  Array.concat [ wedge.First.Held; wedge.Last.Held; [| wedge.First.Slides; wedge.Last.Slides |] ] do
                  if held then 1.0 else 0.0 ]

/// The lowest exponent at a vertex, taken on a regular fan, so that the mesh there has no say in it.
module internal CornerExponent =
    let shapeAt (setup: Setup) (vertex: int) (wedges: Wedge[]) : CornerShape =
        let support (f: int) =
            { Held = setup.Conditions f |> Array.map _.IsFixed; Slides = setup.Condition(f, 0).IsSliding }

        let start = Fan.heading setup.Mesh vertex wedges[0].First

        let add (found: MaterialWedge list) (wedge: Wedge) =
            let medium, modulus = VertexMaterials.near setup.Mesh setup.Materials wedge.Cell setup.Mesh.Points[vertex]

            let next =
                { Angle = wedge.Angle
                  Medium = medium
                  Modulus = modulus
                  First = support wedge.First
                  Last = support wedge.Last }

            match found with
            | last :: rest when
                last.Modulus = modulus && last.Medium.Key = medium.Key && not (Array.contains true last.Last.Held)
                ->
                { last with Angle = last.Angle + next.Angle; Last = next.Last } :: rest
            | _ -> next :: found

        { Start = atan2 start.Y start.X
          Wedges = Array.fold add [] wedges |> List.rev |> Array.ofList
          IsInside = not (setup.Mesh.IsBoundary wedges[0].First) }

    let private computed (work: Work) (setup: Setup) (shape: CornerShape) : float =
        // Each sector's wedge, its angle, and whether it is the wedge's first and its last.
        let sectors =
            [| for wedge in shape.Wedges do
                   let parts = max 1 (int (ceil (wedge.Angle / 1.1)))
                   for i in 1..parts -> wedge, max 1e-6 wedge.Angle / float parts, [| i = 1; i = parts |] |]

        let count, loops = sectors.Length, ListsBuilder()
        let angles = sectors |> Array.scan (fun sum (_, angle, _) -> sum + angle) shape.Start

        for s in 0 .. count - 1 do
            loops.AddList(ReadOnlySpan [| s; (if shape.IsInside then (s + 1) % count else s + 1) |])

        // An outline reads nothing of a mesh but its points and facets.
        let rim =
            { setup.Mesh.Reshaped with
                Points = angles |> Array.map (fun a -> Point(cos a, sin a))
                Loops = loops.Build()
                Bulges = [||] }

        let facets, stiffest = [| 0 .. count - 1 |], shape.Wedges |> Array.map _.Modulus |> Array.max
        let outline, home = Outline(TraceSpace(work, rim, 4, facets), setup.Physics), Arena 0
        outline.Load(ReadOnlySpan facets, Point.Zero, Medium.identity, 1.0)

        sectors
        |> Array.iteri (fun s (wedge, _, _) ->
            outline.SetMaterial(s, wedge.Medium, max 1e-12 (wedge.Modulus / stiffest)))

        let has (test: RaySupport -> bool) (side: Side) =
            let wedge, _, isEnd = sectors[side.Sector]
            isEnd[side.Ridge] && test (if side.Ridge = 0 then wedge.First else wedge.Last)

        let rays = Array.init (2 * count) (fun i -> { Sector = i / 2; Ridge = i % 2; Facet = -1 })

        Arena.Scratch.Scope(fun () ->
            let held = outline.Held(rays, fun side c -> has (fun ray -> ray.Held[c]) side)
            let slides = Slide.OnRays(outline, Array.filter (has _.Slides) rays)
            let cell = ScaledCell.withSlides home outline Open (held, slides)
            let interior = Interior(home, cell, setup.Components, Doubling.stiffness work home cell, false)
            (fst (Modes.eigen (interior.S.ToMatrix()))).[cell.Constants.Rows].Real)

    /// The real part of the lowest exponent, that of the constants aside.
    let lowest (work: Work) (setup: Setup) (shape: CornerShape) : float =
        match shape.Wedges with
        | [| wedge |] when wedge.Medium.IsIdentity && not shape.IsInside ->
            (if wedge.First = wedge.Last then Math.PI else 0.5 * Math.PI) / wedge.Angle
        | _ -> computed work setup shape
