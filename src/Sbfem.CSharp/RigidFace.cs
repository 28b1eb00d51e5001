namespace Sbfem;

/// <summary>What holds a rigid face, and what it carries; see <see cref="ElasticityProblem.WithRigidFace"/>.</summary>
public sealed record RigidFace
{
    /// <summary>The point that its loads, supports and mass act at. With null it is the centroid of the facets.</summary>
    public Point? At { get; init; }

    /// <summary>The force at that point.</summary>
    public Point Force { get; init; }

    /// <summary>The moment on it. In the plane it has only a z component.</summary>
    public Point Moment { get; init; }

    /// <summary>The prescribed components of the displacement at that point. Null leaves one free, and so does an empty list.</summary>
    public IReadOnlyList<Field?> Displacement { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>Likewise of the rotation, in radians. In the plane it has one component. With an empty list, a face that ends on a plane of symmetry does not tilt against that.</summary>
    public IReadOnlyList<Field?> Rotation { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>A mass at that point, for gravity, rotation, modes and motion in time.</summary>
    public double Mass { get; init; }

    /// <summary>The axes along which the facets are not tied. A face that is loose in its plane only stays plane.</summary>
    public IReadOnlyList<Axis> Loose { get; init => field = value.NotNull().Frozen(); } = [];

    internal Core.RigidFace Inner => new(Parts(Displacement), Parts(Rotation), Mass, new(Loose.Select(axis => (int)axis)));

    private static Microsoft.FSharp.Collections.FSharpList<Microsoft.FSharp.Core.FSharpOption<Core.Field>> Parts(IEnumerable<Field?> parts) =>
        parts.Select(part => Interop.Given(part?.Inner)!).ToFSharp();
}

/// <summary>How a rigid face has moved.</summary>
public sealed class FaceMotion
{
    internal FaceMotion(Core.FaceMotion inner) => (Displacement, Rotation) = (new(inner.Displacement), new(inner.Rotation));

    /// <summary>The displacement at the face's point.</summary>
    public Measured Displacement { get; }

    /// <summary>In radians. In the plane it is one number.</summary>
    public Measured Rotation { get; }

    /// <summary>Both.</summary>
    public override string ToString() => $"moves {Displacement}, turns {Rotation}";
}
