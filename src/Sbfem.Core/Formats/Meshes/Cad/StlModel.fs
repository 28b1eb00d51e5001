namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// How the surface of an STL file becomes facets.
[<RequireQualifiedAccess>]
type internal StlSurface =
    /// Each flat face is meshed by itself, so the shape is kept exactly.
    | Flat
    /// The patches between sharp edges are meshed anew with curved facets, at the size times this.
    | Smooth of finer: float
    /// Its triangles are the facets.
    | Kept

/// Fills the bodies of an STL file with tetrahedra. Faces are the patches between sharp edges.
module internal StlModel =
    /// A new surface may miss this share of the volume.
    [<Literal>]
    let private Faithful = 5e-4

    /// With more flat faces than this, a surface stands for a smooth one.
    [<Literal>]
    let private ManyFaces = 2000

    let private attempt
        (work: Work)
        (gmsh: GmshProgram)
        (options: MeshOptions)
        (points: Point[], bodies: (int[][] * StlFaces)[])
        (way: StlSurface)
        : Result<Mesh, string list> =
        let draft, volume =
            Draft(MayReorder = true, MeansItsCracks = true), bodies |> Array.sumBy (fst >> Stl.volume points)

        let finer, order =
            match way with
            | StlSurface.Smooth finer -> finer, 2
            | _ -> 1.0, 1

        let sizes, count = GmshSizes.script work gmsh options.Size (Box.Around points, 3, volume) 1.0 finer

        let add (body: int, (triangles: int[][], faces: StlFaces)) =
            let offset = draft.Groups.Of(2).Keys |> Seq.map int |> Seq.fold max 0
            if not way.IsFlat then gmsh.Write("model.stl", Stl.write points triangles)

            let script =
                [ "Geometry.Tolerance = 1e-12; Geometry.AutoCoherence = 0;"
                  match way with
                  | StlSurface.Flat -> yield! faces.Script offset
                  | StlSurface.Smooth _ ->
                      "Merge \"model.stl\"; ClassifySurfaces{40 * Pi / 180, 1, 1, Pi}; CreateGeometry;"
                  | StlSurface.Kept -> "Merge \"model.stl\"; ClassifySurfaces{40 * Pi / 180, 1, 0};"
                  if not way.IsFlat then GmshMeshing.groups "Surface" offset
                  $"Surface Loop(1) = Surface{{:}}; Volume(1) = {{1}}; Physical Volume({body + 1}) = {{1}};"
                  yield! sizes
                  yield! GmshMeshing.solid order ]

            // Gmsh can lose its way in a new surface for ever.
            match
                gmsh.Run(script, (if way.IsSmooth then 20.0 + 2e-3 * (float triangles.Length + count) else infinity))
            with
            | Ok _ ->
                GmshMeshing.readSolid gmsh (order, false) draft
                None
            | Error errors -> Some errors

        let built () =
            match Array.tryPick add (Array.indexed bodies) with
            | Some errors -> Error errors
            | None when draft.Dimension < 3 -> Error [ "No elements in the volume" ]
            | None ->
                let mesh = draft.Build(work, None)
                Ok { mesh with Naming = { mesh.Naming with CadOrder = Some(Limits.order 3); Labels = [||] } }

        match Outcome.attempt built with
        | Ok(Ok mesh) when abs (Measures.body mesh - volume) > Faithful * volume ->
            Error [ "No elements in a part of the model" ]
        | Ok outcome -> outcome
        | Error refusal when way.IsKept || refusal.IsTooLarge -> Fail.raiseError refusal
        | Error refusal -> Error [ refusal.Message ]

    let mesh (work: Work) (options: MeshOptions) (bytes: byte[]) : Mesh =
        let points, shells = Stl.bodies bytes
        let bodies = shells |> Array.map (fun triangles -> triangles, StlFaces(points, triangles))
        use gmsh = new GmshProgram(work, "fill an STL surface with cells")

        let smooth, isSmooth =
            List.map StlSurface.Smooth [ 1.0; 0.6; 0.36 ],
            (bodies |> Array.sumBy (fun (_, faces) -> faces.Count)) > ManyFaces

        (if isSmooth then smooth else StlSurface.Flat :: smooth)
        |> List.tryPick (attempt work gmsh options (points, bodies) >> Result.toOption)
        |> Option.defaultWith (fun () ->
            let kept =
                attempt work gmsh options (points, bodies) StlSurface.Kept |> Result.defaultWith GmshErrors.refuse

            let note =
                Code.CoarseGeometry.Warn
                    "Gmsh could not mesh the surface anew, so the file's own triangles are its facets, whatever their size and shape. A STEP file gives better cells."

            { kept with Notes = note :: kept.Notes })
