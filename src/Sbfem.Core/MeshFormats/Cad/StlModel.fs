namespace Sbfem.Core

/// Fills the bodies of an STL file with tetrahedra. Faces are the patches between sharp edges.
module internal StlModel =
    /// A new surface may miss this share of the volume.
    [<Literal>]
    let private Faithful = 5e-4

    /// With `finer`, the surface is meshed anew, with the size times that; without, its triangles are kept.
    let private attempt
        (work: Work)
        (gmsh: GmshProgram)
        (options: MeshOptions)
        (points: Point[], bodies: int[][][])
        (finer: float option)
        : Result<Mesh, string list> =
        let draft, box = Draft(MayReorder = true, MeansItsCracks = true), Box.Around points
        let volume = Array.sumBy (Stl.volume points) bodies
        let sizes, count = GmshSizes.script work gmsh options.Size (box, 3, volume) 1.0 (defaultArg finer 1.0)

        let add (body: int, triangles: int[][]) =
            gmsh.Write("model.stl", Stl.write points triangles)

            let script =
                [ "Geometry.Tolerance = 1e-12; Merge \"model.stl\";"
                  if finer.IsSome then
                      "ClassifySurfaces{40 * Pi / 180, 1, 1, 40 * Pi / 180}; CreateGeometry;"
                  else
                      "ClassifySurfaces{40 * Pi / 180, 1, 0};"
                  "Surface Loop(1) = Surface{:}; Volume(1) = {1};"
                  yield! sizes
                  yield!
                      GmshMeshing.solid
                          (if finer.IsSome then 2 else 1)
                          (draft.Groups.Of(2).Keys |> Seq.map int |> Seq.fold max 0)
                          body ]

            // Gmsh can lose its way in a new surface for ever.
            match
                gmsh.Run(script, (if finer.IsSome then 20.0 + 2e-3 * (float triangles.Length + count) else infinity))
            with
            | Ok _ ->
                GmshMeshing.readSolid gmsh draft
                None
            | Error errors -> Some errors

        match Array.tryPick add (Array.indexed bodies) with
        | Some errors -> Error errors
        | None ->
            match Outcome.attempt (fun () -> draft.Build(work, None)) with
            | Ok mesh when mesh.Dim = 3 && abs (Measures.body mesh - volume) <= Faithful * volume -> Ok mesh
            | Error refusal when finer.IsNone && draft.Dimension = 3 -> Fail.raiseError refusal
            | _ when finer.IsSome -> Error []
            | _ -> Error [ "No elements in a part of the model" ]

    let mesh (work: Work) (options: MeshOptions) (bytes: byte[]) : Mesh =
        let surface = Stl.bodies bytes
        use gmsh = new GmshProgram(work, "fill an STL surface with cells")

        let rec first (finer: float) =
            match attempt work gmsh options surface (Some finer) with
            | Ok mesh -> mesh
            | Error [] when finer > 0.3 -> first (0.6 * finer)
            | Error _ ->
                let kept = attempt work gmsh options surface None |> Result.defaultWith GmshErrors.refuse

                let note =
                    "Gmsh could not mesh the surface anew, so the file's own triangles are its facets, whatever their size and shape. A STEP file gives better cells."

                { kept with Notes = note :: kept.Notes }

        first 1.0
