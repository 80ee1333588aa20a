using System.Xml;
using System.Xml.Linq;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Evaluation;

namespace ExtentTracker.Lab.Kitti;

/// <summary>One labelled object of a KITTI raw drive, with its box's centre and yaw in the lidar's frame for each frame from the first on.</summary>
internal sealed record Tracklet(string Class, Vec3 Size, int FirstFrame, IReadOnlyList<Pose> Poses)
{
    private const int MaxBytes = 256 << 20;

    public static List<Tracklet> ReadAll(string path)
    {
        try
        {
            // The file names a document type, but needs nothing from it.
            using var stream = File.OpenRead(KittiText.Existing(path, MaxBytes));
            using var xml = XmlReader.Create(stream, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
            return [.. Child(XElement.Load(xml), "tracklets").Elements("item").Select(Read)];
        }
        catch (Exception e) when (e is XmlException or FormatException)
        {
            throw KittiText.Damaged(path, e.Message.TrimEnd('.'));
        }
    }

    public Pose? At(int frame) => frame >= FirstFrame && frame - FirstFrame < Poses.Count ? Poses[frame - FirstFrame] : null;

    private static Tracklet Read(XElement item)
    {
        var size = new Vec3(Number(item, "l"), Number(item, "w"), Number(item, "h"));

        // KITTI places a box by the middle of its floor.
        var poses = Child(item, "poses").Elements("item")
            .Select(pose => new Pose(new(Number(pose, "tx"), Number(pose, "ty"), Number(pose, "tz") + size.Z / 2), Quat.FromYaw(Number(pose, "rz"))));
        return new(ClassOf(Child(item, "objectType").Value.Trim()), size, (int)Number(item, "first_frame"), [.. poses]);
    }

    private static string ClassOf(string type) => type switch
    {
        "Car" or "Van" => "car",
        "Truck" => "truck",
        "Cyclist" => "bicycle",
        "Pedestrian" or "Person (sitting)" => "pedestrian",
        _ => ObjectBox.Unknown,
    };

    private static XElement Child(XElement parent, string name) => parent.Element(name) ?? throw new FormatException($"<{name}> is missing");

    private static double Number(XElement parent, string name) =>
        XmlConvert.ToDouble(Child(parent, name).Value) is > -1e6 and < 1e6 and var value ? value : throw new FormatException($"<{name}> is out of range");
}
