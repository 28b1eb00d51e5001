namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// What passes through a section that parts the body, from the balance of one part. It is as sure as the loads and the
/// reactions on that part, however coarse the cells at the section are.
module internal FreeBody =
    /// `through` gives the total through some facets with conditions, and `points` are the totals of the point entries. None
    /// if the section does not part the body, or something acts on both sides whose share is not known.
    let across
        (setup: Setup)
        (through: int[] -> float list, points: float list list)
        (facets: int[])
        : float list option =
        let mesh, senses = setup.Mesh, Sections.senses setup.Mesh setup.IsAxisymmetric facets

        let beside (sign: float) =
            Array.map2 (fun f sense -> mesh.Sides[2 * f + (if sign * sense > 0.0 then 1 else 0)]) facets senses

        let balance (sign: float, isIn: bool[]) =
            let outer = setup.FacetsWithConditions |> Array.filter (fun f -> isIn[mesh.CellAt f])

            let shares =
                [ for spots in setup.Spots ->
                      Sites.cellsAt mesh [| spots |] |> Array.map (Array.get isIn) |> Array.distinct ]

            let handsOn (f: int) = setup.Conditions f |> Array.exists (fun own -> own.HasRigid || own.IsJoined)

            if shares |> List.exists (fun own -> own.Length > 1) || Array.exists handsOn outer || setup.IsNonlinear then
                None
            else
                Resultants.ifKnown (fun () -> Resultants.inCells setup (Indices.where mesh.CellCount (Array.get isIn)))
                |> Option.map (fun inside ->
                    let totals =
                        through outer
                        :: [ for own, total in List.zip shares points do
                                 if Array.contains true own then total ]

                    List.init setup.Components (fun c -> -sign * (inside.Force[c] + List.sumBy (List.item c) totals)))

        // Loads are known exactly, and reactions only nearly.
        let doubtOf (_: float, isIn: bool[]) =
            setup.FacetsWithConditions
            |> Array.exists (fun f ->
                isIn[mesh.CellAt f]
                && not (Array.forall (fun (own: ComponentCondition) -> own.IsFree || own.IsGiven) (setup.Conditions f)))

        [ for sign in (if setup.HasMass || setup.HasSeams then [] else [ 1.0; -1.0 ]) do
              for isIn in Option.toList (Sections.sideOf mesh facets (beside sign, beside -sign)) -> sign, isIn ]
        |> List.sortBy doubtOf
        |> List.tryPick balance
