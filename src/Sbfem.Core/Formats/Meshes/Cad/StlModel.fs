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
        (merge: bool option)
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
                  | StlSurface.Flat -> yield! faces.Script()
                  | StlSurface.Smooth _ ->
                      "Merge \"model.stl\"; ClassifySurfaces{40 * Pi / 180, 1, 1, Pi}; CreateGeometry;"
                  | StlSurface.Kept -> "Merge \"model.stl\"; ClassifySurfaces{40 * Pi / 180, 1, 0};"
                  if not way.IsFlat then "Surface Loop(1) = Surface{:}; Volume(1) = {1};"
                  GmshMeshing.groups "Surface" offset
                  $"Physical Volume({body + 1}) = {{1}};"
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
                let mesh = draft.Build(work, merge)
                Ok { mesh with Naming = { mesh.Naming with CadOrder = Some(Limits.order 3); Labels = [||] } }

        match Outcome.attempt built with
        | Ok(Ok mesh) when abs (Measures.body mesh - volume) > Faithful * volume ->
            Error [ "No elements in a part of the model" ]
        | Ok outcome -> outcome
        | Error refusal when way.IsKept || refusal.IsTooLarge -> Fail.raiseError refusal
        | Error refusal -> Error [ refusal.Message ]

    /// Each body by itself.
    let private separately
        (work: Work)
        (gmsh: GmshProgram)
        (options: MeshOptions)
        (points: Point[], bodies: (int[][] * StlFaces)[])
        (isSmooth: bool, mayTouch: bool)
        : Mesh =
        let smooth = List.map StlSurface.Smooth [ 1.0; 0.6; 0.36 ]

        let strips, count = bodies |> Array.sumBy (snd >> _.Strips), bodies |> Array.sumBy (snd >> _.Count)

        // New facets of bodies that touch would not fit each other. Narrow strips would each need many small cells.
        (if mayTouch then []
         elif isSmooth then smooth
         elif 3 * strips > 2 * count && strips > 100 then smooth @ [ StlSurface.Flat ]
         else StlSurface.Flat :: smooth)
        |> List.tryPick (attempt work gmsh options (points, bodies) None >> Result.toOption)
        |> Option.defaultWith (fun () ->
            let kept =
                attempt work gmsh options (points, bodies) (Some mayTouch) StlSurface.Kept
                |> Result.defaultWith GmshErrors.refuse

            let note =
                Code.CoarseGeometry.Warn
                    "The surface could not be meshed anew, so the file's own triangles are its facets, whatever their size and shape. A STEP file gives better cells."

            { kept with Notes = note :: kept.Notes })

    /// As a CAD model of flat faces, whose solids are joined where they touch or overlap.
    let private together
        (work: Work)
        (gmsh: GmshProgram)
        (options: MeshOptions)
        (box: Box)
        (bodies: (StlBody * StlFaces)[])
        : Mesh =
        let factory = "SetFactory(\"OpenCASCADE\");"

        CadInventory.ask
            gmsh
            [ for i, (_, faces) in Array.indexed bodies do
                  factory
                  yield! faces.Script()
                  $"Save \"body{i}.brep\"; Delete All;" ]
        |> ignore

        CadModel.ofSource
            work
            gmsh
            options
            { Load = factory :: List.init bodies.Length (fun i -> $"Merge \"body{i}.brep\";")
              Scale = 1.0
              HasUnit = false
              IsSewn = true
              // Coordinates have single precision.
              Tolerance = 2e-6 * max box.Min.Length box.Max.Length
              Names = Array.map (fun _ -> []) }

    /// Whether the boxes of some bodies meet.
    let private mayTouch (points: Point[]) (bodies: StlBody[]) : bool =
        let slack = 1e-5 * (Box.Around points).Diameter
        let boxOf (triangle: int[]) = (Box.Around(Array.map (Array.get points) triangle)).Grown slack
        let boxes = bodies |> Array.map (_.Triangles >> Array.concat >> boxOf)

        Array.allPairs [| 0 .. bodies.Length - 1 |] [| 0 .. bodies.Length - 1 |]
        |> Array.exists (fun (i, j) -> i < j && boxes[i].Meets boxes[j])

    let mesh (work: Work) (options: MeshOptions) (bytes: byte[]) : Mesh =
        let points, found = Stl.bodies options.HasInserts bytes
        let bodies = found |> Array.map (fun body -> body, StlFaces(points, body.Triangles, true))

        let isSmooth, isClose =
            (bodies |> Array.sumBy (fun (_, faces) -> faces.Count)) > ManyFaces, mayTouch points found

        use gmsh = new GmshProgram(work, "fill an STL surface with cells")

        let hollowed (i: int) (body: StlBody, faces: StlFaces) =
            let inserts = found |> Array.filter (fun other -> other.Host = Some i)
            Array.append body.Triangles (inserts |> Array.collect _.Triangles |> Array.map Array.rev), faces

        let joined (faces: (StlBody * StlFaces)[]) = together work gmsh options (Box.Around points) faces

        if isClose && not isSmooth then
            // The corners of a slanted face are rounded, and may lie too far from one plane for OpenCASCADE.
            let mesh =
                Outcome.attempt (fun () -> joined bodies)
                |> Result.defaultWith (fun error ->
                    if error.IsTooLarge || (found |> Array.sumBy _.Triangles.Length) > 2 * ManyFaces then
                        Fail.raiseError error

                    joined (found |> Array.map (fun body -> body, StlFaces(points, body.Triangles, false))))

            // An STL file has no loose faces, so any that are left over stem from joining.
            { mesh with Notes = mesh.Notes |> List.filter (fun note -> note.Code <> Code.NotRead) }
        else
            separately work gmsh options (points, Array.mapi hollowed bodies) (isSmooth, isClose)
        |> StlGroups.apply points bodies
