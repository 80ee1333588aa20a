using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>A class that a model was fitted to, and its typical size, m.</summary>
internal sealed record FittedClass(string Name, Vec3 Size)
{
    /// <summary>The distance between the logarithms of two classes' sizes.</summary>
    public double Unlikeness(FittedClass other) => new Vec3(Math.Log(Size.X / other.Size.X), Math.Log(Size.Y / other.Size.Y), Math.Log(Size.Z / other.Size.Z)).Length;
}

/// <summary>The model for one kind of sensor. A class's log odds against "unknown" are its bias, the logarithm of its weight in the dictionary, and its terms.</summary>
/// <param name="Bias">For each class of the model.</param>
/// <param name="Terms">Of different features.</param>
internal sealed record TermTable(float[] Bias, Term[] Terms);

/// <summary>An additive model of the classes' log odds, as docs/classes.md describes it.</summary>
/// <param name="Classes">In the order of each table's rows.</param>
/// <param name="Tables">In the order of <see cref="SensorKind"/>.</param>
internal sealed record ClassModel(FittedClass[] Classes, TermTable[] Tables)
{
    public const string BuiltInName = "built_in";

    private static readonly Lazy<ClassModel> Shipped = new(static () =>
    {
        using var resource = typeof(ClassModel).Assembly.GetManifestResourceStream($"classes/{BuiltInName}")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return ClassModelReader.Read(bytes, BuiltInName);
    });

    public static ClassModel BuiltIn => Shipped.Value;

    /// <summary>The row that judges a class: its own, or else that of the class nearest in size.</summary>
    public int RowOf(FittedClass wanted) => Classes.Index().MinBy(row => row.Item.Name == wanted.Name ? -1 : row.Item.Unlikeness(wanted)).Index;
}
