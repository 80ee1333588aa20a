namespace ExtentTracker.Ros.Serialization;

internal enum MessageEncoding
{
    /// <summary>ROS 2: XCDR1 behind a four-byte header that gives the byte order.</summary>
    Cdr,

    /// <summary>ROS 1: little-endian, unaligned, strings without a terminator, and a sequence number in each Header.</summary>
    Ros1,
}
