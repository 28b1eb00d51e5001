namespace Sbfem.Core.Formats

open Sbfem.Core

/// Makes solids of a model that has only faces, as IGES files often do.
module internal LooseFaces =
    /// The faces of each closed shell; or a curve at which only one face ends.
    let private shells (lines: string list) : Result<CadEntity[][], CadEntity> =
        let faces, curves = CadInventory.read "sewn" 2 lines, CadInventory.read "sewn" 1 lines

        let users =
            System.Linq.Enumerable.ToLookup(
                faces |> Array.indexed |> Array.collect (fun (i, face) -> face.Rim |> Array.map (fun curve -> curve, i)),
                fst,
                snd
            )

        let sets, least = UnionFind faces.Length, 1e-6 * (CadInventory.boxOf faces).Diameter
        users |> Seq.iter (fun own -> own |> Seq.iter (fun i -> sets.Union(Seq.head own, i)))

        // A seam counts twice for its face, and the tip of a cone has no length.
        match curves |> Array.tryFind (fun curve -> curve.Measure > least && Seq.length users[curve.Tag] % 2 = 1) with
        | Some curve -> Error curve
        | None ->
            Ok(Array.init faces.Length id |> Array.groupBy sets.Find |> Array.map (snd >> Array.map (Array.get faces)))

    /// A solid from the shells with these indices, the outer first. Gmsh has taken the low numbers for shells itself.
    let private solid (tag: int) (indices: int seq) : string =
        $"Volume({tag}) = {{{CadInventory.list (Seq.map ((+) 1_000_000) indices)}}};"

    /// For each shell, the others that enclose it, the largest first.
    let private nesting (gmsh: GmshProgram) (load: string list) (all: CadEntity[][]) : int[][] =
        let boxes = Array.map CadInventory.boxOf all

        let pairs =
            [| for i, j in Array.allPairs [| 0 .. all.Length - 1 |] [| 0 .. all.Length - 1 |] do
                   if
                       boxes[j].Diameter > boxes[i].Diameter
                       && boxes[j].Contains boxes[i].Min
                       && boxes[j].Contains boxes[i].Max
                   then
                       i, j |]

        let lines =
            if pairs.Length = 0 then
                []
            else
                CadInventory.ask
                    gmsh
                    [ yield! load
                      for i in 0 .. all.Length - 1 -> solid (i + 1) [ i ]
                      yield CadInventory.questions "filled" 3 false
                      for k, (i, j) in Array.indexed pairs -> CadInventory.common 3 k (string (i + 1)) (string (j + 1)) ]

        let volumes, shared = CadInventory.read "filled" 3 lines, CadInventory.commonMeasures lines

        Array.init all.Length (fun own ->
            [| for k, (i, j) in Array.indexed pairs do
                   if i = own && shared k > 0.999 * volumes[i].Measure then j |]
            |> Array.sortBy (fun j -> -volumes[j].Measure))

    /// The source with its faces sewn into solids. A shell inside another is a cavity. `size` is the model's.
    let sew (gmsh: GmshProgram) (size: float) (source: CadSource) : CadSource =
        let attempt (tolerance: float) =
            let load =
                [ $"Geometry.OCCSewFaces = 1; Geometry.Tolerance = {GmshProgram.Number tolerance};"
                  yield! source.Load
                  "Geometry.OCCSewFaces = 0; Geometry.Tolerance = 1e-8;" ]

            CadInventory.ask
                gmsh
                (load @ [ CadInventory.questions "sewn" 2 true; CadInventory.questions "sewn" 1 false ])
            |> shells
            |> Result.map (fun found -> load, found)

        let wider (known: Result<_, CadEntity>) (share: float) = if known.IsOk then known else attempt (share * size)

        match List.fold wider (attempt (min 1e-4 (1e-5 * size))) [ 3e-5; 2e-4 ] with
        | Error curve ->
            Code.OpenOutline.Fail
                $"The model's faces enclose no solid, since they are open near {(curve.Box.Middle / source.Scale).Show 3}; nor do they lie in a plane x, y or z = const. Export it as a solid."
        | Ok(sewn, all) ->
            let load =
                sewn
                @ [ for i, faces in Array.indexed all ->
                        $"Surface Loop({1_000_000 + i}) = {{{CadInventory.list (faces |> Seq.map _.Tag)}}};" ]

            let about = nesting gmsh load all

            let cavitiesOf (i: int) =
                Indices.where all.Length (fun j -> about[j].Length % 2 = 1 && Array.last about[j] = i)

            let outer = Indices.where all.Length (fun i -> about[i].Length % 2 = 0)

            { source with
                IsSewn = true
                Load = load @ [ for k, i in Array.indexed outer -> solid (k + 1) (Array.append [| i |] (cavitiesOf i)) ] }

    /// A model of solids, with further solids from its loose faces. None if those are open, as construction surfaces are.
    let beside (gmsh: GmshProgram) (size: float) (loose: int[]) (source: CadSource) : CadSource option =
        let factory = "SetFactory(\"OpenCASCADE\");"

        Outcome.attempt (fun () ->
            CadInventory.ask gmsh (source.Load @ [ "Recursive Delete{ Volume{:}; } Save \"loose.brep\";" ]) |> ignore
            let sewn = sew gmsh size { source with Load = [ factory; "Merge \"loose.brep\";" ] }
            CadInventory.ask gmsh (sewn.Load @ [ "Save \"sewn.brep\";" ]) |> ignore

            { source with
                Load =
                    source.Load
                    @ [ $"Recursive Delete{{ Surface{{{CadInventory.list loose}}}; }}"; "Merge \"sewn.brep\";" ]
                IsSewn = true })
        |> Result.toOption
