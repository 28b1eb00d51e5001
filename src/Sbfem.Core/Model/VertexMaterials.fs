namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The materials that cells have at a singular point.
module internal VertexMaterials =
    /// A cell's medium and modulus as formulas give them at one of its vertices, seen from inside. A smooth formula
    /// then gives all cells there the same. One that runs off toward the vertex keeps its value at the centre.
    let near (mesh: Mesh) (materials: Materials) (cell: int) (vertex: Point) : Medium * float =
        let materialLaw = materials.ConstitutiveLaw(materials.Entries cell)
        let medium, modulus = materials.Medium cell, materials.Modulus[cell]

        let limit (field: Field) =
            let found =
                Field.uncheckedValues field mesh.Slack [| vertex; vertex + 0.003 * (mesh.Centres[cell] - vertex) |]

            if abs (found[0] - found[1]) <= 0.01 * abs found[1] then found[0] else found[1]

        if materialLaw.IsConstant || materials.IsGrain[cell] then
            medium, modulus
        else
            match Outcome.attempt (fun () -> materialLaw.Make(Array.map limit materialLaw.Fields)) with
            | Ok(own, size) when materials.IsGraded[cell] || abs (log (size / modulus)) < 2.0 -> own, size
            | _ -> medium, modulus

    /// The materials with some cells taken at one of their vertices; see `near`.
    let takenAt (mesh: Mesh) (materials: Materials) (places: (int * Point)[]) : Materials =
        let changes =
            places
            |> Array.map (fun (cell, vertex) -> cell, near mesh materials cell vertex)
            |> Array.filter (fun (cell, (medium, size)) ->
                size <> materials.Modulus[cell] || medium.Key <> (materials.Medium cell).Key)

        if changes.Length = 0 then
            materials
        else
            let media, mediumOf, modulus =
                ResizeArray materials.Media, Array.copy materials.MediumOf, Array.copy materials.Modulus

            for cell, (medium, size) in changes do
                let isSame (other: Medium) = other.Key = medium.Key
                if not (media.Exists isSame) then media.Add medium
                if not (isSame (materials.Medium cell)) then mediumOf[cell] <- media.FindIndex isSame
                modulus[cell] <- size

            { materials with Media = media.ToArray(); MediumOf = mediumOf; Modulus = modulus }
