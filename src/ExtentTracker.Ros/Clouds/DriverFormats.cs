using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Clouds;

/// <summary>Drivers' own message types, which a lidar topic may have in place of PointCloud2.</summary>
internal static class DriverFormats
{
    public static bool IsLivox(string type) =>
        type == LivoxScanMsg<LivoxDriver2>.TypeName || type == LivoxScanMsg<LivoxRos2Driver>.TypeName || type == LivoxScanMsg<LivoxRos1Driver>.TypeName;

    public static bool Contains(string type) => IsLivox(type) || type == VelodyneScanMsg.TypeName;

    /// <summary>Null for any other type.</summary>
    public static MessageType? Find(string type)
    {
        MessageType[] all =
        [
            MessageType.Of<LivoxScanMsg<LivoxDriver2>>(),
            MessageType.Of<LivoxScanMsg<LivoxRos2Driver>>(),
            MessageType.Of<LivoxScanMsg<LivoxRos1Driver>>(),
            MessageType.Of<VelodyneScanMsg>(),
        ];
        return Array.Find(all, known => known.Name == type);
    }
}
