namespace Sbfem.Core.Formats

open Sbfem.Core

/// A field that a problem file takes from a saved solution: { solution, reference }.
module internal SolutionTable =
    let isOne (value: TomlValue) : bool = (value.Find "solution").IsSome

    /// `load` gives the solution in a file, by its name as written. The key tells the component.
    let field (load: string -> Solution) (value: TomlValue) : Field =
        let table = Toml.table [ "solution"; "reference" ] [] value

        let name, reference =
            Toml.text (Toml.required "solution" table), defaultArg (Toml.optional "reference" Toml.number table) 0.0

        value.Within(fun () ->
            let solution, axis = load name, List.tryFindIndex ((=) value.Key) [ "ux"; "uy"; "uz" ]

            match axis, solution.Approximation.Given.Physics with
            | None, physics when physics.IsElastic ->
                Code.WrongPhysics.Fail
                    $"{name} holds displacements, which only displacement, ux, uy and uz can take. Name a solution of diffusion."
            | Some _, Diffusion ->
                Code.WrongPhysics.Fail $"{name} holds no displacements. Name a solution of elasticity."
            | _ -> ()

            let index = defaultArg axis 0

            // A plane solution moves nothing along z, which is an error only if the mesh turns out to be 3D.
            let source () =
                if index >= solution.Approximation.Given.Components then
                    Code.WrongDimension.Fail
                        $"{name} is a plane solution, and this mesh is 3D. Name a solution of a solid."

                solution

            Solution.AsSolved(
                lazy (source ()),
                $"In {name}",
                index,
                reference,
                (if value.Key = "temperature" then 0.05 else 0.003)
            ))
