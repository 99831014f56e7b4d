namespace BranchingBoltzmann;

/// <summary>A position, a velocity, or any other three values, one an axis.</summary>
/// <param name="X">The x component.</param>
/// <param name="Y">The y component.</param>
/// <param name="Z">The z component.</param>
public readonly record struct Vector3D(double X, double Y, double Z)
{
    internal double Square => Dot(this);

    internal double Length => Math.Sqrt(Square);

    internal Vector3D Unit => (1 / Length) * this;

    internal double Largest => Math.Max(X, Math.Max(Y, Z));

    internal double Smallest => Math.Min(X, Math.Min(Y, Z));

    internal double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>The sum of two vectors.</summary>
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference of two vectors.</summary>
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>A vector times a number.</summary>
    public static Vector3D operator *(double s, Vector3D a) => new(s * a.X, s * a.Y, s * a.Z);

    /// <summary>The same value on every axis.</summary>
    public static Vector3D All(double value) => new(value, value, value);

    /// <summary>The scalar product.</summary>
    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    internal static Vector3D ByAxis(Func<int, double> component) => new(component(0), component(1), component(2));

    internal Vector3D Cross(Vector3D b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);
}
