using System.Text;
using CsCheck;
using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Core.Tests.Dictionaries;

public class YamlReaderTests
{
    private const string Sample = "# größe\nname: véhicule\nsize:\n  - 1\n  - '2.5'\n  - \u22123e0\n";

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("utf-32BE", false, "\n")]
    public void Every_encoding_and_line_end_gives_the_same_values_on_the_same_lines(string name, bool marked, string lineEnd)
    {
        var file = YamlReader.Read(Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + Sample.ReplaceLineEndings(lineEnd)), "f.yaml");

        Assert.Equal("véhicule", file["Name"].Text);
        Assert.Equal([(1, 4), (2.5, 5), (-3, 6)], file["size"].Items.Select(item => (item.AsNumber("size"), item.Line)));
    }

    [Fact]
    public void A_legacy_code_page_is_harmless_in_a_comment_and_refused_in_a_value()
    {
        Assert.Equal("1", YamlReader.Read(Encoding.Latin1.GetBytes("# größe\na: 1"), "f.yaml")["a"].Text);
        Assert.Matches("line 2.*UTF-8", Assert.Throws<InputException>(() => YamlReader.Read(Encoding.Latin1.GetBytes("a: 1\nb: größe"), "f.yaml")).Message);
    }

    [Fact]
    public void Own_keys_win_over_merged_ones()
    {
        var merged = Read("a: &base {x: 1, y: 2}\nb:\n  <<: *base\n  y: 3")["b"];

        Assert.Equal(("1", "3"), (merged["x"].Text, merged["y"].Text));
    }

    [Theory]
    [InlineData("a: 1\nb: 2\na: 3", "line 3.*'a' is already given on line 1")]
    [InlineData("a:\n\tb: 1", "line 2.*not tabs")]
    [InlineData("a: [1, 2\nb: 3", "f.yaml, line .*not valid YAML")]
    [InlineData("a: 1\n---\nb: 2", "line 3.*second YAML document")]
    [InlineData("a: &loop [*loop]", "line 1.*alias 'loop'")]
    public void Malformed_text_is_refused_with_its_line(string text, string message) => Assert.Matches(message, Refusal(text));

    [Fact]
    public void Size_nesting_and_alias_expansion_are_limited()
    {
        var levels = Enumerable.Range(1, 40);

        Assert.Contains("4 MB", Refusal(new string('#', YamlReader.MaxBytes + 1)));
        Assert.Contains("nested deeper", Refusal(new string('[', 1_000_000)));
        Assert.Contains("nested deeper", Refusal("a0: &a0 [x]\n" + string.Concat(levels.Select(i => $"a{i}: &a{i} [*a{i - 1}]\n"))));
        Assert.Contains("aliases expanded", Refusal("a0: &a0 [x]\n" + string.Concat(levels.Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}, *a{i - 1}]\n"))));
    }

    [Fact]
    public void Any_text_is_either_read_or_refused_as_bad_input() =>
        Gen.String[Gen.Char["ab1 \n\t:-?[]{},&*!|>'\"%#<\\u\0"], 0, 40].Sample(
            text => Record.Exception(() => Read(text)) is null or InputException, seed: "0N0XIzNsQ0O2", iter: 3000, threads: 1);

    private static YamlValue Read(string text) => YamlReader.Read(Encoding.UTF8.GetBytes(text), "f.yaml");

    private static string Refusal(string text) => Assert.Throws<InputException>(() => Read(text)).Message;
}
