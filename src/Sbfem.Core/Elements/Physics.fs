namespace Sbfem.Core

/// What messages call the quantities of one physics.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Vocabulary = { Value: string; Flux: string; Derivative: string; Source: string; TipStrength: string }

/// The equation to solve.
type Physics =
    /// -div(conductivity grad u) = source
    | Diffusion
    /// Elasticity of a thin plate, which is free to contract across its thickness.
    | PlaneStress
    /// Elasticity of a section through a long body, which does not strain along its length.
    | PlaneStrain
    /// Linear elasticity in 3D.
    | Elasticity

    member internal physics.IsElastic: bool = not physics.IsDiffusion
    member internal physics.IsPlaneElastic: bool = physics.IsPlaneStress || physics.IsPlaneStrain

    /// The unknowns at each node.
    member internal physics.Components: int =
        match physics with
        | Diffusion -> 1
        | PlaneStress
        | PlaneStrain -> 2
        | Elasticity -> 3

    /// The number of functions that cost no energy: the constant, or the rigid motions.
    member internal physics.NullSpaceSize: int =
        match physics with
        | Diffusion -> 1
        | PlaneStress
        | PlaneStrain -> 3
        | Elasticity -> 6

    /// The value of a null vector at a point. First come the constants or translations, then the rotations about the
    /// axes.
    member internal physics.NullVector(index: int, at: Point) : Point =
        if index < physics.Components then
            Point.Axis index
        else
            Point.Axis(if physics.IsPlaneElastic then 2 else index - 3).Cross at

    member internal physics.Words: Vocabulary =
        if physics.IsElastic then
            { Vocabulary.Value = "displacement"
              Flux = "force"
              Derivative = "stress"
              Source = "body force"
              TipStrength = "K" }
        else
            { Vocabulary.Value = "value"
              Flux = "flux"
              Derivative = "gradient"
              Source = "source"
              TipStrength = "intensity" }
