namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// Tells Gmsh how large the cells may be. A size that varies is sampled, so that no text of a user's goes into a script.
module internal GmshSizes =
    /// Boxes within which the size is nearly linear, each with its values at the corners. Where it has no positive value,
    /// as it need not outside the body, `widest` stands in.
    let private sampled (work: Work) (size: Field) (whole: Box) (widest: float) : (Box * float[])[] =
        let at (p: Point) =
            let value = Field.valueAt size p in
            if value > 0.0 then Math.Clamp(value, 1e-6 * whole.Diameter, widest) else widest

        let isRough (box: Box, values: float[]) =
            let least = Array.min values
            let bound = Field.bounds size 0.0 box |> Option.map _.Low |> Option.defaultValue least

            box.Diameter > 2.0 * min least (max bound 0.0)
            && (Array.max values > 1.5 * least || min bound (at box.Middle) < 0.7 * least)

        let rec refine (level: int) (finished: (Box * float[])[]) (boxes: Box[]) =
            work.Check()

            let rough, smooth =
                boxes
                |> Array.map (fun box -> box, Array.map at (Grid.corners box))
                |> Array.partition (fun own -> level < 3 || isRough own)

            if rough.Length = 0 || level > 18 || finished.Length + 8 * rough.Length > 100_000 then
                Array.concat [ finished; smooth; rough ]
            else
                refine
                    (level + 1)
                    (Array.append finished smooth)
                    (rough
                     |> Array.collect (fun (box, _) -> Grid.corners box |> Array.map (Box.Empty.With(box.Middle).With)))

        refine 0 [||] [| whole.Grown(0.013 * whole.Diameter) |]

    /// Lines of a script, for a body with this box, dimension and measure. Gmsh's lengths are `scale` times the user's.
    /// `finer` multiplies all sizes. Also gives about how many cells there will be.
    let script
        (work: Work)
        (gmsh: GmshProgram)
        (size: Field option)
        (box: Box, d: int, measure: float)
        (scale: float)
        (finer: float)
        : string list * float =
        let number, perCube = GmshProgram.Number, (if d = 2 then 2.3 else 5.0)

        let usual =
            min
                (box.Diameter / 8.0)
                (max (box.Diameter / 60.0) (measure ** (1.0 / float d) / (if d = 2 then 8.0 else 4.0)))

        let limits (widest: float) (least: float) (count: float) =
            Limits.requireCells "At this size the mesh" count 3000.0

            [ $"Mesh.MeshSizeMax = {number (scale * finer * widest)};"
              $"Mesh.MeshSizeMin = {number (scale * finer * min least (widest / 50.0))};" ],
            count

        match size |> Option.map Field.constant with
        | None -> limits usual usual (perCube * measure / pown (finer * usual) d)
        | Some(Some constant) ->
            if not (constant > 0.0) then
                Code.InvalidValue.Fail $"The size is {Show.number constant}. Give a positive one."

            limits constant constant (perCube * measure / pown (finer * constant) d)
        | Some None ->
            let boxes = sampled work size.Value box (box.Diameter / 2.0)
            let weight (own: Box) = pown own.Diameter 3

            let density =
                (boxes |> Array.sumBy (fun (own, values) -> weight own / pown (finer * Array.max values) d))
                / Array.sumBy (fst >> weight) boxes

            let hexahedron (own: Box, values: float[]) =
                let list (numbers: float[]) = String.Join(",", numbers |> Array.map ((*) scale >> number))
                $"SH({list (Grid.corners own |> Array.collect _.ToArray(3))}){{{list (Array.map ((*) finer) values)}}};"

            let lines, count =
                limits
                    (box.Diameter / 2.0)
                    (boxes |> Array.map (snd >> Array.min) |> Array.min)
                    (perCube * measure * density)

            gmsh.Write(
                "size.pos",
                Text.Encoding.ASCII.GetBytes(
                    "View \"size\" {\n" + String.Join("\n", Array.map hexahedron boxes) + "\n};\n"
                )
            )

            lines @ [ "Merge \"size.pos\";"; "Background Mesh View[0];" ], count
