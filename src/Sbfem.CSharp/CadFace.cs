using static Sbfem.Writing;

namespace Sbfem;

/// <summary>What kind of surface a face is. In the plane, a straight edge counts as a plane, and an arc as a cylinder.</summary>
public enum FaceKind
{
    /// <summary>It is flat.</summary>
    Plane,
    /// <summary>The wall of a round bore or shaft, or a straight fillet.</summary>
    Cylinder,
    /// <summary>A chamfer or a countersink about an axis.</summary>
    Cone,
    /// <summary>A part of a ball.</summary>
    Sphere,
    /// <summary>A fillet or a groove about an axis.</summary>
    Torus,
    /// <summary>None of those.</summary>
    Other,
}

/// <summary>A numbered face of a CAD model, described so that it can be recognised.</summary>
/// <param name="Name">Its number in the model, which is the name of its group.</param>
/// <param name="Kind">What kind of surface it is.</param>
/// <param name="Area">Its area, or in the plane its length.</param>
/// <param name="Centre">The centre of a sphere or a torus, the point of a cylinder's or a cone's axis beside the centroid, or else the centroid.</param>
/// <param name="Radius">That of a cylinder, a sphere, or the tube of a torus; and the mean one of a cone.</param>
/// <param name="Direction">The outward normal of a plane, or the direction of an axis.</param>
/// <param name="IsHollow">Whether a round face curves about the empty side, as a bore does.</param>
public sealed record CadFace(string Name, FaceKind Kind, double Area, Point Centre, double? Radius, Point? Direction, bool IsHollow)
{
    internal static CadFace Of(Core.CadFace own) =>
        new(own.Name, (FaceKind)own.Kind, own.Area, Point.Of(own.Centre), own.Radius?.Value, own.Direction is { } way ? Point.Of(way.Value) : null, own.IsHollow);

    /// <summary>Its number, its kind and its area.</summary>
    public override string ToString() => $"face {Name}: {Kind}, area {Brief(Area)}";
}
