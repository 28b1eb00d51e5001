namespace Sbfem.Core.Model

open Sbfem.Core

/// Where a field of a problem applies.
[<RequireQualifiedAccess>]
type internal FieldUse =
    /// A property of the material with this index.
    | Property of int
    | Temperature of int
    | Source
    /// A part of the boundary condition with this index.
    | OnFacets of int
    | AtPoints

/// Changes every field and every selection of a problem.
module internal FieldChange =
    let rec private selection (change: Condition -> Condition) (given: Selection) : Selection =
        match given with
        | Selection.Where condition -> Selection.Where(change condition)
        | Selection.Intersection(a, b) -> Selection.Intersection(selection change a, selection change b)
        | Selection.Union(a, b) -> Selection.Union(selection change a, selection change b)
        | Selection.Complement a -> Selection.Complement(selection change a)
        | Selection.All
        | Selection.Groups _ -> given

    let private material (change: FieldUse -> Field -> Field) (entry: int) (given: Material) : Material =
        let one = change (FieldUse.Property entry)
        let all, rows = List.map one, List.map (List.map one)

        { given with
            Conductivity =
                given.Conductivity
                |> Option.map (function
                    | Isotropic k -> Isotropic(one k)
                    | Anisotropic k -> Anisotropic(rows k))
            Source = Option.map (change FieldUse.Source) given.Source
            Young = Option.map one given.Young
            Poisson = Option.map one given.Poisson
            Law =
                given.Law
                |> Option.map (function
                    | ElasticLaw.Orthotropic(young, poisson, shear) ->
                        ElasticLaw.Orthotropic(all young, all poisson, all shear)
                    | ElasticLaw.Stiffness matrix -> ElasticLaw.Stiffness(rows matrix))
            Orientation =
                given.Orientation
                |> Option.map (function
                    | Orientation.Angle angle -> Orientation.Angle(one angle)
                    | Orientation.Axes axes -> Orientation.Axes(rows axes))
            BodyForce = Option.map (List.map (change FieldUse.Source)) given.BodyForce
            Expansion = Option.map all given.Expansion
            Temperature = Option.map (change (FieldUse.Temperature entry)) given.Temperature
            Density = Option.map one given.Density
            HeatCapacity = Option.map one given.HeatCapacity }

    /// Those of its coefficients too, which are no loads.
    let private condition (change: Field -> Field) (given: BoundaryCondition) : BoundaryCondition =
        match LoadChange.condition (LoadChange.all change) given with
        | BoundaryCondition.Convection(coefficient, ambient) ->
            BoundaryCondition.Convection(change coefficient, ambient)
        | BoundaryCondition.FluxAndConvection(flux, coefficient, ambient) ->
            BoundaryCondition.FluxAndConvection(flux, change coefficient, ambient)
        | BoundaryCondition.Springs stiffness -> BoundaryCondition.Springs(List.map change stiffness)
        | BoundaryCondition.NormalSpring stiffness -> BoundaryCondition.NormalSpring(change stiffness)
        | BoundaryCondition.LiftingSpring stiffness -> BoundaryCondition.LiftingSpring(change stiffness)
        | other -> other

    let apply (field: FieldUse -> Field -> Field) (test: Condition -> Condition) (problem: Problem) : Problem =
        { problem with
            Materials =
                problem.Materials
                |> List.mapi (fun i own -> { material field i own with Cells = selection test own.Cells })
            Boundaries =
                problem.Boundaries
                |> List.mapi (fun i own ->
                    { own with
                        Facets = selection test own.Facets
                        Radiation =
                            own.Radiation
                            |> Option.map (fun given ->
                                { Emissivity = field (FieldUse.OnFacets i) given.Emissivity
                                  Ambient = field (FieldUse.OnFacets i) given.Ambient })
                        Condition = condition (field (FieldUse.OnFacets i)) own.Condition })
            Contacts =
                [ for own in problem.Contacts ->
                      { own with Between = selection test (fst own.Between), selection test (snd own.Between) } ]
            Points =
                [ for own in problem.Points ->
                      { own with
                          Action = LoadChange.action (LoadChange.all (field FieldUse.AtPoints)) own.Action
                          Site =
                              match own.Site with
                              | Site.Where condition -> Site.Where(test condition)
                              | other -> other } ]
            Sections = [ for own in problem.Sections -> { own with Within = selection test own.Within } ]
            SingularPoints = [ for own in problem.SingularPoints -> { own with Merge = Option.map test own.Merge } ] }
