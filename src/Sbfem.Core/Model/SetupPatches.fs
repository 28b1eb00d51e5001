namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// What the materials and the conditions of a setup mean for a patch.
[<AutoOpen>]
module internal SetupPatches =
    type Setup with
        /// Merges cells about a vertex; see `Patch.merge`. A slanted sliding support must run on straight beyond the patch,
        /// since the facet there ties the rim.
        member setup.Merge(vertex: int, cells: int[], least: int -> float) : Result<Patch, int[]> =
            let runsOn (patch: Patch) (side: Side) =
                let rim = setup.Mesh.Loops.Span(patch.Facets[side.Sector])[side.Ridge]
                let ray = (setup.Mesh.Points[rim] - patch.Centre).Unit

                Fan.spokes (Fan.around setup.Mesh rim (setup.Mesh.CellAt side.Facet))
                |> Array.exists (fun f ->
                    setup.ConditionSetOf f = setup.ConditionSetOf side.Facet
                    && ((Fan.heading setup.Mesh rim f).Unit - ray).Length < 1e-6)

            Patch.merge setup.Mesh vertex cells least (fun a b -> setup.Materials.Alike(a, b)) setup.ConditionSetOf
            |> Result.bind (fun patch ->
                match setup.SlidingSides patch |> Array.filter (runsOn patch >> not) with
                | [||] -> Ok patch
                | ending -> Error(ending |> Array.map (fun side -> setup.Mesh.CellAt side.Facet)))

        member setup.SlidingSides(patch: Patch) : Side[] =
            patch.Sides |> Array.filter (fun side -> setup.Mesh.Dim = 2 && setup.Condition(side.Facet, 0).IsSliding)

        /// The nodes of a patch on side faces that slide on a slant.
        member setup.SlidesIn(outline: Outline, patch: Patch) : Slide[] =
            Slide.OnRays(outline, setup.SlidingSides patch)

        /// Puts a patch into the outline. Its sectors may differ in material.
        member setup.Load(outline: Outline, patch: Patch) : unit =
            let modulus = patch.Behind |> Array.map (fun cell -> setup.Materials.Modulus[cell]) |> Array.max
            outline.Load(System.ReadOnlySpan patch.Facets, patch.Centre, Medium.identity, modulus)

            patch.Behind
            |> Array.iteri (fun s cell ->
                outline.SetMaterial(s, setup.Materials.Medium cell, setup.Materials.Modulus[cell] / modulus))

        /// Which unknowns of a patch lie on held side faces.
        member setup.HeldIn(outline: Outline, patch: Patch) : bool[] =
            outline.Held(
                patch.Sides,
                fun side c ->
                    setup.Holds(side.Facet, c) || (c = 0 && setup.HasHoop && Revolution.isOnAxis setup.Mesh side.Facet)
            )
