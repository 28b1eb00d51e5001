namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The uniform gradient or stress of an unbounded medium far away. The exterior carries the difference from it.
module internal RemoteField =
    /// The gradient of each component under a stress, with no rotation. In a body of revolution the hoop strain is the radial one.
    let private strained (setup: Setup) (medium: Medium) (modulus: float) (stress: float list) : Point[] =
        let d = setup.Mesh.Dim
        let pairs = Anisotropy.pairs |> Array.filter (fun (_, j) -> j < d)

        let unit (i: int, j: int) =
            let row (r: int) =
                (if r = i then Point.Axis j else Point.Zero)
                + (if r = 2 && setup.HasHoop && j = 0 then Point.Axis 2 else Point.Zero)

            SymmetricTensor.OfRows(row 0, row 1, row 2)

        let law =
            Mat.Init(
                pairs.Length,
                pairs.Length,
                fun r c -> medium.StressOf(modulus, unit pairs[c]).Row(fst pairs[r])[snd pairs[r]]
            )

        let amounts = Dense.solveShifted (Arena 0) law 0.0 (Mat.Init(pairs.Length, 1, fun r _ -> stress[r]))

        Array.init d (fun a ->
            pairs |> Array.mapi (fun c pair -> amounts[c, 0] * (unit pair).Row a) |> Array.reduce (+))

    /// The entry that gives a remote field, and the gradient of each component.
    let private gradients (setup: Setup) (outline: Outline) (patch: Patch) : (int * Point[]) option =
        let remoteOf (entry: int) =
            match setup.Problem.Boundaries[entry].Condition with
            | BoundaryCondition.Remote parts -> Some parts
            | _ -> None

        let entries, d = patch.Facets |> Array.map (fun f -> setup.EntryAt(f, 0)) |> Array.distinct, outline.Dim
        let count = if setup.Physics.IsElastic then d * (d + 1) / 2 else d

        match entries |> Array.map remoteOf |> Array.distinct with
        | [| None |] -> None
        | [| Some parts |] when parts.Length = 4 && setup.HasHoop && parts[3] = parts[0] ->
            Some(entries[0], strained setup (outline.Medium 0) (outline.ModulusOf 0) parts)
        | [| Some parts |] when parts.Length <> count || not (List.forall System.Double.IsFinite parts) ->
            Code.WrongDimension.At(setup.NameOf entries[0]).Fail
                $"The remote {setup.Physics.Words.Derivative} needs {count} finite components, in the order in which a probe shows them."
        | [| Some parts |] when setup.Physics.IsElastic ->
            Some(entries[0], strained setup (outline.Medium 0) (outline.ModulusOf 0) parts)
        | [| Some parts |] -> Some(entries[0], [| Point.Of(Array.ofList parts) |])
        | _ ->
            Code.InvalidExterior.At(setup.NameOf(Array.max entries)).Fail
                "The unbounded facets have different remote fields. Give them all in one entry."

    /// The exterior's particular solution to it, if there is one: K g and the flux of g, for the field ξ g.
    let particular
        (setup: Setup)
        (outline: Outline)
        (patch: Patch)
        (interior: Interior)
        (plain: Loading)
        : Particular option =
        gradients setup outline patch
        |> Option.map (fun (entry, slopes) ->
            let arena, c, cell, positions = Arena 0, outline.Components, interior.Cell, outline.Positions()

            let lift =
                Mat.Init(2, outline.Unknowns, fun r i -> float r * outline.Size * slopes[i % c].Dot positions[i / c])

            let g, held = lift.RowRange(1, 1), setup.HeldIn(outline, patch)
            let flux, inner = Dense.product arena g cell.Whole.E0, Dense.product arena g cell.Whole.E2
            Dense.addProduct 1.0 g cell.Whole.E1 flux
            Dense.addProduct 1.0 g (Dense.transpose arena cell.Whole.E1) inner
            let largest (value: int -> float) = Seq.init outline.Unknowns (value >> abs) |> Seq.max

            // The field must solve the radial equation, and leave held side faces where they are.
            if
                largest (fun i -> if held[i] then 0.0 else (3.0 - cell.D) * flux[0, i] - inner[0, i]) >
                    1e-3 * largest (fun i -> flux[0, i])
                || largest (fun i -> if held[i] then g[0, i] else 0.0) > 1e-6 * largest (fun i -> g[0, i])
            then
                Code.InvalidExterior.At(setup.NameOf entry).Fail
                    $"The remote {setup.Physics.Words.Derivative} does not suit the boundaries, the axis or the materials that run on to infinity. It may put no load on a free surface, may not move a held one, and must be in balance across an interface, which one field seldom is. In its place, load the faces of the crack or hole with its opposite."

            Dense.addProduct 1.0 g interior.Stiffness flux
            let isHeld (a: int) = Seq.init outline.NodeCount (fun node -> held[node * c + a]) |> Seq.contains true

            { Loading =
                { plain with
                    Lift = lift
                    Base =
                        plain.Base
                        |> Array.mapi (fun a level -> if isHeld a then level else slopes[a].Dot outline.Centre) }
              Vector = flux.Row(0).ToArray()
              Energy = 0.0
              Inside = Mat(0, cell.Size) })
