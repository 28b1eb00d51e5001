namespace Sbfem.Plotting;

/// <summary>What a picture of a solution shows.</summary>
public enum Quantity
{
    /// <summary>The value in diffusion, and the von Mises stress in elasticity.</summary>
    Default,
    /// <summary>The value, or the length of the displacement.</summary>
    Magnitude,
    /// <summary>The length of the gradient, or the von Mises stress.</summary>
    Intensity,
    /// <summary>The displacement along x, or in diffusion the gradient.</summary>
    X,
    /// <summary>The displacement along y, or in diffusion the gradient.</summary>
    Y,
    /// <summary>The displacement along z, or in diffusion the gradient.</summary>
    Z,
    /// <summary>The normal stress along x.</summary>
    Xx,
    /// <summary>The normal stress along y.</summary>
    Yy,
    /// <summary>The normal stress along z.</summary>
    Zz,
    /// <summary>The shear stress in the plane of x and y.</summary>
    Xy,
    /// <summary>The shear stress in the plane of y and z.</summary>
    Yz,
    /// <summary>The shear stress in the plane of x and z.</summary>
    Xz,
    /// <summary>Each cell's part of the estimated error, in decades.</summary>
    Error,
}

/// <summary>How to draw a solution.</summary>
public sealed record PlotOptions
{
    /// <summary>What the colours show.</summary>
    public Quantity Show { get; init; }

    /// <summary>In 3D, the plane to cut along. With null the surface is shown.</summary>
    public (Axis Axis, double Level)? Slice { get; init; }

    /// <summary>What displacements are multiplied by. With null the largest is a twentieth of what is shown.</summary>
    public double? Deformation { get; init; }

    /// <summary>The lowest and the highest corner of the part to show. The colours then span the values there.</summary>
    public (Point Min, Point Max)? Zoom { get; init; }
}
