using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>Where a dictionary shape lies: its box's centre, the unit vector to its front, and the length and width that it is stretched to.</summary>
internal readonly record struct ShapePlacement(Vec2 Centre, Vec2 Axis, Vec2 Size)
{
    /// <summary>Takes a point into the shape's frame: the dataset whitener (118).</summary>
    public Vec2 Local(Vec2 point) => (point - Centre).Into(Axis);

    /// <summary>The factors on the shape's x and y.</summary>
    public Vec2 Stretch(DictionaryShape shape) => new(Size.X / shape.Size.X, Size.Y / shape.Size.Y);

    /// <summary>Writes the stretched outline, in the shape's frame.</summary>
    public Span<Vec2> Outline(DictionaryShape shape, Span<Vec2> buffer)
    {
        var stretch = Stretch(shape);
        var outline = shape.Outline;
        for (var i = 0; i < outline.Length; i++)
        {
            buffer[i] = new(outline[i].X * stretch.X, outline[i].Y * stretch.Y);
        }

        return buffer[..outline.Length];
    }
}
