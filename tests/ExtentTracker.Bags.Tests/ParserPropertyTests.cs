using System.Globalization;
using CsCheck;
using ExtentTracker.Bags.Sqlite;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;
using ExtentTracker.Tests;

namespace ExtentTracker.Bags.Tests;

public sealed class ParserPropertyTests
{
    // Far below the limits, so a length field that sizes a buffer shows. A bz2 or lz4 decoder takes up to 5 MB a chunk.
    private const long MostAllocated = 48 * BagLimits.MiB;

    private static readonly int Mutations = int.Parse(Environment.GetEnvironmentVariable("EXTENT_TRACKER_MUTATIONS") ?? "600", CultureInfo.InvariantCulture);

    private static readonly long[] EdgeValues = [0, 1, 9, 255, 65_535, BagLimits.MessageBytes, BagLimits.ChunkBytes, int.MaxValue, uint.MaxValue, long.MaxValue, long.MinValue, -1];

    public static TheoryData<string> Formats => [.. Sample.Formats.Where(format => format != "sqlite")];

    public static TheoryData<string> AllForms => [.. Sample.Formats.Where(format => format != "sqlite"), .. SamplePoints.Forms, .. SampleCapture.Forms];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Any_messages_are_read_back_in_stable_time_order(string format)
    {
        var sample = Gen.Select(Gen.Char["abü"], Gen.Long[0, 20], Gen.Byte.Array[0, 40], (topic, time, data) => new Sample($"/{topic}", time * 300_000_000, "00" + Convert.ToHexString(data)));
        var random = new PCG(1, 42);
        for (var i = 0; i < 25; i++)
        {
            var samples = sample.List[1, 45].Generate(random, null, out _);
            using var bag = Bag.Open("sample", Sample.Record(format, samples), _ => { });
            Assert.Equal(samples.OrderBy(message => message.Time), Sample.ReadAll(bag));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Any_cut_gives_a_prefix_that_grows_with_the_file(string format)
    {
        var samples = Sample.Series(25, bytes: 8);
        var file = Sample.Record(format, samples);
        var longest = 0;
        for (var length = 16; length < file.Length; length += 7)
        {
            var warnings = new List<string>();
            using var bag = Bag.Open("sample", file[..length], warnings.Add);
            var read = Sample.ReadAll(bag);

            Assert.Equal(samples.Take(Math.Max(longest, read.Count)), read);
            Assert.NotEmpty(warnings);
            longest = read.Count;
        }

        Assert.InRange(longest, 24, 25);
    }

    [Theory]
    [MemberData(nameof(AllForms))]
    public void A_mutated_file_is_read_or_refused_in_bounded_memory(string format)
    {
        var file = SamplePoints.Forms.Contains(format) ? SamplePoints.Record(format, SamplePoints.Cloud(12))
            : SampleCapture.Forms.Contains(format) ? new SampleCapture(format).Record(VelodynePackets.Turn(0x22, isDual: false, packets: 2).Select(packet => new Sent(packet, 1)).Append(new([1, 2], 2)))
            : Sample.Record(format, Sample.Series(22, bytes: 8));
        if (format == "mcap-indexed")
        {
            // Without the summary's checksum, mutations reach the index parser.
            file.AsSpan(file.Length - 12, 4).Clear();
        }

        for (var seed = 0; seed < Mutations; seed++)
        {
            var mutated = Mutate(file, new Random(seed));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() =>
            {
                using var bag = Bag.Open(format, mutated, _ => { });
                Assert.InRange(bag.Read(_ => true).Take(mutated.Length + 1).Count(), 0, mutated.Length);
            });

            Assert.True(failure is null or InputException, $"seed {seed}: {failure}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostAllocated, $"seed {seed} allocates too much");
        }
    }

    [Fact]
    public void Mutated_database_pages_are_saved_or_passed_over()
    {
        var file = Sample.Record("sqlite", [.. Sample.Series(30, bytes: 50), .. Sample.Series(3, bytes: 6000)]);
        for (var seed = 0; seed < Mutations; seed++)
        {
            var random = new Random(seed);
            var mutated = Mutate(file, random);
            for (var page = 4096; page + 4096 <= mutated.Length; page += 4096)
            {
                mutated[page + (random.Next(2) == 0 ? random.Next(24) : 4095 - random.Next(2200))] = (byte)random.Next(256);
            }

            var index = new FileIndex("sample", new TopicTable(), new LossReport("sample", _ => { }), CancellationToken.None);
            index.Channels[0] = index.Channels[1] = index.Topics.Find("/a", Sample.Type, BagTopic.Cdr);
            var (pages, messages) = (new LeafPages(index, new MemoryStream(mutated)), new MessageBlock());
            pages.Survey();
            index.Blocks.ForEach(block => pages.Load(block, messages));

            Assert.Equal(index.Channels[0].Count, messages.Count);
            Assert.InRange(messages.Bytes.Length, 0, 2 * mutated.Length);
        }
    }

    private static byte[] Mutate(byte[] file, Random random)
    {
        byte[] bytes = [.. file];
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Length > 16; edits--)
        {
            var at = random.Next(bytes.Length - 8);
            var end = random.Next(at, bytes.Length);
            switch (random.Next(8))
            {
                case 0 or 1:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 2:
                    random.NextBytes(bytes.AsSpan(at, random.Next(1, 9)));
                    break;
                case 3 or 4:
                    BitConverter.GetBytes(EdgeValues[random.Next(EdgeValues.Length)]).AsSpan(0, random.Next(2) == 0 ? 4 : 8).CopyTo(bytes.AsSpan(at));
                    break;
                case 5:
                    bytes = [.. bytes[..at], .. bytes[end..]];
                    break;
                case 6:
                    bytes = [.. bytes[..end], .. bytes[at..]];
                    break;
                default:
                    bytes = bytes[..end];
                    break;
            }
        }

        return bytes;
    }
}
