namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Whether a problem is solved for its modes or in time, so that its cells have a mass matrix and bubbles.
[<RequireQualifiedAccess>]
type internal Inertia =
    | Ignored
    | Included

/// Each cell's density; in diffusion, its density times its heat capacity. All are empty for a static problem.
[<NoEquality; NoComparison>]
type internal Capacity =
    {
        /// The capacity of each cell, at its centroid.
        OfCell: float[]
        /// The entries that gave the density and the heat capacity, or -1.
        Entries: struct (int * int)[]
        /// Whether it is followed inside the cell.
        Varies: bool[]
    }

    member capacity.Alike(a: int, b: int) : bool =
        capacity.OfCell.Length = 0
        || (if capacity.Varies[a] || capacity.Varies[b] then
                capacity.Entries[a] = capacity.Entries[b]
            else
                capacity.OfCell[a] = capacity.OfCell[b])

    member capacity.InheritedBy(edited: Edited) : Capacity =
        let inline inherited (values: 'T[]) =
            if values.Length = 0 then values else edited.CellOrigin |> Array.map (Array.get values)

        { OfCell = inherited capacity.OfCell
          Entries = inherited capacity.Entries
          Varies = inherited capacity.Varies }

module internal Capacity =
    /// The entry, the name and the field of each factor.
    let private factors (problem: Problem) (struct (density: int, heat: int)) : (int * string * Field)[] =
        [| if density >= 0 then density, "density", problem.Materials[density].Density.Value
           if heat >= 0 then heat, "heat capacity", problem.Materials[heat].HeatCapacity.Value |]

    let fields (problem: Problem) (entryNumbers: struct (int * int)) : Field[] =
        factors problem entryNumbers |> Array.map (fun (_, _, field) -> field)

    let at (problem: Problem) (entryNumbers: struct (int * int)) (points: Point[]) : float[] =
        let times (product: float[]) (entry: int, name: string, field: Field) =
            Fail.within (problem.MaterialName entry) (fun () ->
                let values = Field.values field problem.Mesh.Slack points
                Medium.requirePositive $"The {name}" (Array.min values) |> ignore
                Array.map2 (*) product values)

        Array.fold times (Array.create points.Length 1.0) (factors problem entryNumbers)

    /// From each cell's entries, and whether a cell follows a field. Also gives warnings of what varies in those that do not.
    let resolve
        (work: Work)
        (problem: Problem, inertia: Inertia)
        (densityBy: int[], heatBy: int[])
        (follows: int -> Field -> bool)
        : Capacity * Diagnostic list =
        let mesh = problem.Mesh
        let count = if inertia.IsIncluded then mesh.CellCount else 0
        let entryNumbers = Array.init count (fun cell -> struct (densityBy[cell], heatBy[cell]))
        let values, varies, warnings = Array.zeroCreate count, Array.zeroCreate count, ResizeArray<Diagnostic>()
        let bases = problem.Materials.Length + 1
        let groups = Lists.GroupBy(Array.init count (fun cell -> densityBy[cell] + 1), bases)

        for cells in Array.init bases groups.Copy |> Array.collect (Array.groupBy (Array.get heatBy) >> Array.map snd) do
            if problem.Physics.IsElastic && densityBy[cells[0]] < 0 then
                Code.MissingMaterial.Fail
                    $"No material gives a density to {mesh.Describe cells[0]}. Vibration needs one in every cell; a material without a selection covers all."

            let own = entryNumbers[cells[0]]
            let varying = factors problem own |> Array.filter (fun (_, _, field) -> (Field.constant field).IsNone)

            at problem own (cells |> Array.map (Array.get mesh.Centroids))
            |> Array.iteri (fun i value -> values[cells[i]] <- value)

            for entry, name, field in varying do
                cells |> Array.iter (fun cell -> varies[cell] <- varies[cell] || follows cell field)

                match cells |> Array.filter (fun cell -> not varies[cell]) with
                | [||] -> ()
                | plain ->
                    MaterialVariation.warning work mesh $"{problem.MaterialName entry}: the {name}" [ field ] plain
                    |> Option.iter warnings.Add

        let lacks (struct (density: int, heat: int)) = density >= 0 && heat < 0

        if count > 0 && Array.exists (fun entry -> entry >= 0) heatBy then
            for cell in Array.tryFindIndex lacks entryNumbers |> Option.toList do
                Code.MissingMaterial.At(problem.MaterialName densityBy[cell]).Fail
                    $"It gives a density to {mesh.Describe cell}, which has no heat capacity, though other cells have one. Give it one, even if that is 1."

        { OfCell = values; Entries = entryNumbers; Varies = varies }, List.ofSeq warnings
