namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The S-element that fills the space beyond the unbounded facets.
module internal Unbounded =
    /// The point of some facets' planes that is nearest to `guess`. What runs on to infinity does so along rays, so the
    /// centre must lie in the plane of each side face, and of each interface.
    let private onPlanes (mesh: Mesh) (facets: int[]) (guess: Point) : Point =
        let system = Mat(3, 4)
        let planes = facets |> Array.map (fun f -> mesh.Facet(f).Middle)

        let improve (centre: Point) (_: int) =
            Array.Clear system.Data
            Dense.addDiagonal 1e-5 system

            for plane in planes do
                let normal = plane.Normal.Unit

                for entry in 0..11 do
                    system.Add(
                        entry / 4,
                        entry % 4,
                        normal[entry / 4] * (if entry % 4 = 3 then normal.Dot(plane.At - centre) else normal[entry % 4])
                    )

            Dense.eliminate system
            centre + Point(system[0, 3], system[1, 3], system[2, 3])

        List.fold improve guess [ 1..4 ]

    /// The value that the side faces hold each component at, or zero.
    let farValues (setup: Setup) (patch: Patch) : float[] =
        Array.init setup.Components (fun c ->
            let held =
                patch.Sides
                |> Array.choose (fun side ->
                    match setup.Condition(side.Facet, c) with
                    | ComponentCondition.Held field -> Some(Field.constant field)
                    | _ -> None)

            match Array.distinct held with
            | [||] -> 0.0
            | [| Some value |] -> value
            | _ ->
                Code.InvalidExterior.Fail
                    "The boundary beside the unbounded facets runs on to infinity, so where it is held it needs one constant value. Give it that, or a flux.")

    let private isRadial (mesh: Mesh) (centre: Point) (f: int) : bool =
        let low, high = Patch.visibility (mesh.Facet f) centre
        max -low high <= 1e-4

    /// The facets between different materials that end on the unbounded ones.
    let private interfaces (setup: Setup) (facets: int[]) : int[] =
        let mesh, materials = setup.Mesh, setup.Materials
        let touching = Patch.byRidge mesh facets

        let parts (f: int) =
            let a, b = mesh.Sides[2 * f], mesh.Sides[2 * f + 1]

            min a b >= 0
            && (materials.MediumOf[a] <> materials.MediumOf[b] || materials.Modulus[a] <> materials.Modulus[b])

        Indices.where mesh.FacetCount parts
        |> Array.filter (Patch.ridges mesh >> Array.exists (fun (a, b) -> touching.Contains(Hash.pair a b)))

    /// What the medium cannot carry on beyond the mesh, each with its place and its cause.
    let private flaws (setup: Setup) (patch: Patch) : (string * string) list =
        let mesh = setup.Mesh
        let place (f: int) = mesh.Facet(f).Middle.At.Show mesh.Dim

        [ for f in interfaces setup patch.Facets |> Seq.filter (isRadial mesh patch.Centre >> not) |> Seq.truncate 1 do
              "",
              $"Materials meet at the unbounded facets, near {place f}. Beyond the mesh each goes on along rays from {patch.Centre.Show mesh.Dim}, so a layer becomes a wedge."
          if Array.exists (Array.get setup.Materials.IsGraded) patch.Behind then
              "", "The material varies at the unbounded facets. Beyond them it keeps the law of the outermost cells."
          for side in
              patch.Sides |> Seq.filter (fun side -> setup.Condition(side.Facet, 0).IsConvection) |> Seq.truncate 1 do
              setup.NameOf(setup.EntryAt(side.Facet, 0)),
              $"The convection stops where the mesh does, near {place side.Facet}. Beyond it the surface is insulated." ]

    /// No refinement mends those, so a problem that asks for sure numbers is refused.
    let private requireContinued (setup: Setup) (patch: Patch) : Patch =
        for place, cause in (if setup.Problem.Refines then flaws setup patch else []) do
            Code.InvalidExterior.At(place).Fail
                $"{cause} Mesh enough of the medium, and give its far side a condition in place of unbounded."

        patch

    let warnings (setup: Setup) (patch: Patch) : Diagnostic list =
        [ for place, cause in flaws setup patch do
              Code.RoughExterior.At(place).Warn $"{cause} Widen the mesh until the answer stops changing."
          if Array.exists setup.Materials.IsHeated patch.Behind then
              Code.RoughExterior.Warn
                  "Beyond the mesh the material has no thermal strain. If the temperature has not faded there, widen the mesh." ]

    let patch (setup: Setup) : Patch option =
        let mesh = setup.Mesh

        match setup.FacetsWithConditions |> Array.filter (fun f -> setup.Condition(f, 0).IsUnbounded) with
        | [||] -> None
        | facets ->
            let outward = facets |> Array.map (fun f -> mesh.OutwardFacet(f, mesh.CellAt f))
            let sides = Patch.sides mesh facets (Array.except facets (mesh.BoundaryFacets()))
            let middle = (outward |> Array.collect (fun f -> [| f.A; f.B; f.C; f.D |]) |> Box.Around).Middle
            let guess = if sides.Length = 0 then Kernel.centre (ReadOnlySpan outward) middle else middle
            let sideFacets, layers = sides |> Array.map _.Facet, interfaces setup facets
            let plain = if sides.Length = 0 then guess else onPlanes mesh sideFacets guess
            let planes = Array.append sideFacets layers
            let fitted = if layers.Length = 0 || not guess.IsFinite then plain else onPlanes mesh planes guess

            let fits =
                fitted.IsFinite
                && Array.forall (isRadial mesh fitted) planes
                && outward |> Array.forall (fun f -> fst (Patch.visibility f fitted) > 0.01)

            let centre = if fits then fitted else plain

            for side in sides do
                if centre.IsFinite && not (isRadial mesh centre side.Facet) then
                    Code.InvalidExterior.Fail
                        $"The boundary beside the unbounded facets must run on along rays from one point, as a flat ground does; near {mesh.Facet(side.Facet).Middle.At.Show mesh.Dim} it does not. Make more of the boundary unbounded."

            if
                not centre.IsFinite || outward |> Array.exists (fun f -> not (fst (Patch.visibility f centre) > 1e-4))
            then
                Code.InvalidExterior.Fail
                    "The unbounded facets must form one star-shaped surface, seen whole from a point inside it. Select only the outer boundary, and make it convex."

            if
                setup.IsAxisymmetric && not (sides |> Array.exists (fun side -> Revolution.isOnAxis mesh side.Facet))
            then
                Code.InvalidExterior.Fail
                    "In axisymmetry the unbounded facets must reach the axis, as a half circle does. Extend the mesh to there."

            for side in
                sides
                |> Array.filter (fun side ->
                    setup.Conditions side.Facet
                    |> Array.exists (fun condition ->
                        condition.IsSpring
                        || condition.IsTied
                        || condition.HasRigid
                        || condition.IsJoined
                        || condition.IsPushed)) do
                Code.UnsupportedCombination.At(setup.NameOf(setup.EntryAt(side.Facet, 0))).Fail
                    $"Springs, slanted sliding supports and floating values cannot run on to infinity, as they would near {mesh.Facet(side.Facet).Middle.At.Show mesh.Dim}. End them before the unbounded facets."

            requireContinued
                setup
                { Centre = centre
                  IsExterior = true
                  Cells = [||]
                  Facets = facets
                  Behind = Array.map mesh.CellAt facets
                  Sides = sides
                  SideFacets = [||] }
            |> Some
