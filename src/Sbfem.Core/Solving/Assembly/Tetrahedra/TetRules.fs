namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Chooses the rules by which loads are integrated on tetrahedra and their faces. A formula may jump or peak between
/// the Gauss points; its bounds tell, and it then gets a rule of many panels.
[<Sealed>]
type internal TetRules(setup: Setup) =
    let mesh = setup.Mesh
    let scales = System.Collections.Concurrent.ConcurrentDictionary<Field, float>(HashIdentity.Reference)

    /// A magnitude that is typical of a field, even if no sample meets its peak.
    let scaleOf (field: Field) : float =
        let find (_: Field) =
            let sampled =
                PeakSearch.typical (
                    Field.uncheckedValues
                        field
                        mesh.Slack
                        (PeakSearch.spread 2000 [| 0 .. mesh.CellCount - 1 |] |> Array.map (Array.get mesh.Centres))
                )

            let bound = Field.bounds field mesh.Slack mesh.Extent |> Option.fold (fun _ own -> own.Width) 0.0
            max sampled (if System.Double.IsFinite bound then 1e-6 * bound else 0.0)

        scales.GetOrAdd(field, find)

    let isSharp (cell: TetCell) (usual: TetTable) (corners: int[]) (field: Field) : bool =
        field.IsFormula
        && (Field.constant field).IsNone
        && (let values = Field.uncheckedValues field mesh.Slack (fst (cell.Frames usual))
            let box = Box.Around(Array.map (Array.get cell.Shape) corners).Grown(Tet.sag cell.Shape)
            let bounds = (Field.bounds field mesh.Slack box).Value

            bounds.Jumps
            || bounds.Width >
                4.0 * (Array.max values - Array.min values) + 0.25 * max (PeakSearch.typical values) (scaleOf field))

    /// `collapse` maps the unit square or cube onto the face or the tetrahedron.
    let fitted
        (cell: TetCell)
        (usual: TetTable)
        (corners: int[])
        (collapse: Point -> struct (Point * float))
        (fields: Field seq)
        : TetTable =
        match fields |> Seq.tryFind (isSharp cell usual corners) with
        | None -> usual
        | Some field ->
            let map (at: Point) =
                let struct (inside, ratio) = collapse at
                struct (Tet.pointAt cell.Shape inside, ratio)

            let dimension = corners.Length - 1
            let region = { Dim = dimension; Map = map; Sag = Tet.sag cell.Shape }
            let panels = Cubature.panels region (Cubature.ofField field mesh.Slack (scaleOf field)) 3 1e-5 (1, 150)

            let points, weights =
                panels
                |> Array.collect (fun panel ->
                    Cubature.gauss dimension (if panel.Size > 0.3 then cell.Degree + 2 else 4) panel.Corner panel.Size)
                |> Array.map (fun (at, weight) -> let struct (inside, ratio) = collapse at in inside, weight * ratio)
                |> Array.unzip

            TetTable.Of(points, weights, cell.Degree)

    member _.Inside(cell: TetCell, usual: TetTable, fields: Field seq) : TetTable =
        fitted cell usual [| 0..3 |] TetTable.Collapse fields

    member _.OnFace(cell: TetCell, face: int, fields: Field seq) : TetTable =
        let collapse (at: Point) =
            let struct (eta, ratio) = Cubature.collapse 3 at
            struct (TetBasis.facePoint face eta, ratio)

        let isPlain = cell.Shape.Length = 4 && Seq.isEmpty fields

        fitted
            cell
            (TetTable.OnFace(face, cell.Degree + (if isPlain then 1 else 2), cell.Degree))
            TetBasis.faces[face]
            collapse
            fields
