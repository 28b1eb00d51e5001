namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// The steps that meshing a CAD model and an STL surface have in common.
module internal GmshMeshing =
    /// Makes each entity of a kind a group, numbered from `offset` + its own number.
    let groups (kind: string) (offset: int) : string =
        GmshProgram.ForEach(kind, $"If (each > 0)\nPhysical {kind}({offset} + each) = {{each}};\nEndIf")

    /// Only the surfaces are curved by Gmsh, and saved apart. Faces inside then follow their edges smoothly, which
    /// Gmsh's own inner nodes would not.
    let solid (order: int) : string list =
        [ "Mesh 3;"
          "Save \"mesh.msh\";"
          if order > 1 then $"Delete{{ Volume{{Volume{{:}}}}; }} SetOrder {order}; Save \"surface.msh\";" ]

    /// Adds what `solid` has saved to a draft.
    let readSolid (gmsh: GmshProgram) (order: int, isCoarse: bool) (draft: Draft) : unit =
        let surface, first = Draft(), draft.PointCount
        if isCoarse then surface.Curves.ChooseParameters()
        GmshReader(gmsh.Read "mesh.msh", draft).Read()
        if order > 1 then GmshReader(gmsh.Read "surface.msh", surface).Read()

        let keyOf (p: Point) =
            Array.fold (fun key x -> Hash.mix (key + System.BitConverter.DoubleToInt64Bits x)) 0L (p.ToArray 3)

        let vertices = LongMap(draft.PointCount - first)

        for v in first .. draft.PointCount - 1 do
            vertices.GetOrAdd(keyOf (draft.Point v), v) |> ignore

        for loop, bulges in surface.Curves.ToArray() do
            let own = loop |> Array.map (fun v -> vertices.Find(keyOf (surface.Point v)))
            if Array.min own >= 0 then draft.Curves.Add(own, bulges)
