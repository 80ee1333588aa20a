using System.Text;
using ExtentTracker.Core.Classification;

namespace ExtentTracker.Core.Tests.Classification;

public class ClassModelReaderTests
{
    private const string Smallest = """
        version: 1
        classes:
          car: [4.5, 1.8, 1.5]
        lidar:
          bias: {car: -4}
          size_fit:
            at: [0, 2]
            adds:
              car: [1, 3]
        planar_lidar:
          bias: {car: -5}
        radar:
          bias: {car: -6}
        """;

    [Fact]
    public void A_model_of_version_1_is_read_whole()
    {
        var model = Read(Smallest);

        var term = Assert.Single(model.Tables[0].Terms);
        Assert.Equal([-4, -5, -6], model.Tables.Select(table => table.Bias[0]));
        Assert.Equal(Feature.SizeFit, term.Feature);
        Assert.Equal([1, 1, 2, 3, 3], new float[] { -9, 0, 1, 2, 9 }.Select(value => term.At(value, 0)));
    }

    [Theory]
    [InlineData("version: 1", "version: 2", "Upgrade")]
    [InlineData("[0, 2]", "[2, 0]", "larger than the one before")]
    [InlineData("[1, 3]", "[1]", "must have 2 numbers")]
    [InlineData("[1, 3]", "[1, 1e30]", "size_fit")]
    [InlineData("size_fit", "size_fat", "size_fat")]
    [InlineData("{car: -6}", "{van: -6}", "van")]
    public void A_fault_is_named_with_its_file(string right, string wrong, string complaint)
    {
        var message = Assert.Throws<InputException>(() => Read(Smallest.Replace(right, wrong))).Message;

        Assert.Contains("site.yaml", message);
        Assert.Contains(complaint, message);
    }

    private static ClassModel Read(string text) => ClassModelReader.Read(Encoding.UTF8.GetBytes(text), "site.yaml");
}
