using System.Text;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;

namespace ExtentTracker.Core.Tests.Dictionaries;

public class ShapeDictionaryTests
{
    private static IEnumerable<DictionaryShape> Shipped => ShapeDictionary.BuiltInNames.SelectMany(name => ShapeDictionary.BuiltIn(name).Shapes);

    [Fact]
    public void The_shipped_dictionaries_hold_every_road_class_and_21_aircraft()
    {
        var road = ShapeDictionary.BuiltIn("Road_Users");

        Assert.Equal(road.Classes.Skip(1), road.Shapes.Select(shape => shape.Class).Distinct());
        Assert.Equal(21, ShapeDictionary.BuiltIn("aircraft").Shapes.Count);
    }

    [Fact]
    public void Triangles_tile_each_outline() => Assert.All(Shipped, shape =>
    {
        var areas = shape.Triangles.ToArray().Chunk(3).Select(t => Outlines.Area([shape.Outline[t[0]], shape.Outline[t[1]], shape.Outline[t[2]]])).ToList();
        Assert.All(areas, area => Assert.True(area > 0));
        Assert.Equal(shape.Area, areas.Sum(), 1e-9);
    });

    [Fact]
    public void Decimation_drops_vertices_and_stays_within_its_tolerance()
    {
        var outline = Shipped.Single(shape => shape.Name == "wide_body_airliner").Outline.ToArray();

        var coarse = Outlines.Decimate(outline, 1);

        Assert.InRange(coarse.Length, 12, outline.Length - 12);
        Assert.All(outline, vertex => Assert.InRange(Outlines.SignedDistance(coarse, vertex), -1, 1));
    }

    [Fact]
    public void A_triangle_has_the_textbook_measures_whichever_way_round_and_however_redundantly_it_is_given()
    {
        var shape = Read(Shape("[[0, 0], [0, 3], [0, 3], [4, 0], [2, 0], [0, 0]]")).Shapes[0];

        Assert.Equal((3, 6, 12, new Vec3(4, 3, 1)), (shape.Outline.Length, shape.Area, shape.Perimeter, shape.Size));
        Assert.Equal(0, (shape.AreaCentroid - new Vec2(4 / 3.0 - 2, 1 - 1.5)).Length, 1e-12);
        Assert.Equal(0, (shape.ContourCentroid - new Vec2(1.5 - 2, 1 - 1.5)).Length, 1e-12);
    }

    [Fact]
    public void A_users_file_adds_classes_and_replaces_shapes_of_the_dictionary_that_it_extends()
    {
        const string Text = """
            version: "1.0"
            extends: ROAD_USERS
            shapes:
              - {name: Tram, outline: [[15, 1.2], [-15, 1.2]], mirror: Yes, height: '3.4'}
              - {name: van, class: Truck, outline: [[3, 1], [-3, 1]], mirror: true, height: 2}
            """;

        var dictionary = new LinearSplineOptions { Dictionary = "mine.yaml" }.Load(_ => Encoding.UTF8.GetBytes(Text)).GetDictionary();

        Assert.Equal(["unknown", "car", "truck", "bus", "motorcycle", "bicycle", "pedestrian", "tram"], dictionary.Classes);
        Assert.Equal("truck", dictionary.Shapes.Single(shape => shape.Name == "van").Class);
        Assert.Equal(new Vec3(30, 2.4, 3.4), dictionary.Shapes.Single(shape => shape.Name == "tram").Size);
        Assert.Contains(dictionary.Shapes, shape => shape.Name == "saloon");
    }

    [Theory]
    [InlineData("[[0, 0], [2, 2], [2, 0], [0, 2]]", @"crosses or touches itself at \[1, 1\]")]
    [InlineData("[[0, 0], [4, 0], [4, 2], [2, 0], [0, 2]]", "touches itself")]
    [InlineData("[[0, 0], [2, 0], [2, 2], [2, 1], [0, 1]]", "touches itself")]
    [InlineData("[[0, 0], [1, 1], [2, 2]]", "degenerate")]
    [InlineData("[[0, 0], [5, 0], [2, 0.001]]", "degenerate")]
    [InlineData("[[1, 1], [1, 1], [1, 1]]", "degenerate")]
    [InlineData("[]", "degenerate")]
    [InlineData("[[0, 0], [1,5, 0], [0, 1]]", "decimal points")]
    [InlineData("[[0, 0], [.nan, 0], [0, 1]]", "must be a number")]
    public void A_bad_outline_is_refused_by_name(string outline, string reason) =>
        Assert.Matches($"^d.yaml, line 5: .*'kite'.*{reason}", Assert.Throws<InputException>(() => Read(Shape(outline))).Message);

    [Theory]
    [InlineData("version: 2\nnovelty: 1", "line 1.*version 1, not '2'")]
    [InlineData("extends: aircraft", "no version")]
    [InlineData("version: 1", "from 1 to 256")]
    [InlineData("", "must be a map")]
    [InlineData("version: 1\nextends: roadusers", "line 2.*Did you mean 'road_users'")]
    [InlineData("version: 1\nshapes:\n- name: a\n  hieght: 1", "line 4.*'hieght'. Did you mean 'height'")]
    [InlineData("version: 1\nshapes:\n- name: a\n  height: 1", "line 3.*'a' has no outline")]
    [InlineData("version: 1\nshapes:\n- &a {name: a, height: 1, outline: [[0, 0], [1, 0], [0, 1]]}\n- *a", "two shapes named 'a'")]
    public void A_bad_file_is_refused_with_its_cure(string text, string message) =>
        Assert.Matches(message, Assert.Throws<InputException>(() => Read(text)).Message);

    private static string Shape(string outline) => $"version: 1\nshapes:\n  - name: kite\n    height: 1\n    outline: {outline}\n";

    private static ShapeDictionary Read(string text) => DictionaryFormat.Read(Encoding.UTF8.GetBytes(text), "d.yaml");
}
