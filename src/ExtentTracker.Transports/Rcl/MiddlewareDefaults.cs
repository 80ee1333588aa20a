using ExtentTracker.Transports.Native;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Transports.Rcl;

/// <summary>Settings that let the user's middleware carry large clouds, given only where the user has made none.</summary>
internal static class MiddlewareDefaults
{
    private const string CycloneVariable = "CYCLONEDDS_URI";

    /// <summary>Creates a process's first node, which is when a middleware reads its variables. Each reads only its own.</summary>
    public static IRclNode Apply(Func<IRclNode> create, ILogger log)
    {
        var profile = FastDdsProfile.For(Environment.GetEnvironmentVariable, File.Exists, Environment.IsPrivilegedProcess, SocketBuffers.Available);
        var path = profile is null ? null : TryWrite(profile, log);
        var variables = path is null ? [] : FastDdsProfile.FileVariables.ToDictionary(name => name, _ => path);
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable(CycloneVariable)))
        {
            // Cyclone's own default is 1 MiB, which is half a cloud.
            variables[CycloneVariable] = $"""<CycloneDDS><Domain><Internal><SocketReceiveBufferSize max="{SocketBuffers.Wanted}B"/></Internal></Domain></CycloneDDS>""";
        }

        try
        {
            foreach (var (name, value) in variables)
            {
                NativeEnvironment.Set(name, value);
            }

            return create();
        }
        finally
        {
            variables.Keys.ToList().ForEach(NativeEnvironment.Unset);
            if (path is not null)
            {
                File.Delete(path);
            }
        }
    }

    private static string? TryWrite(FastDdsProfile profile, ILogger log)
    {
        try
        {
            var path = Path.GetTempFileName();
            File.WriteAllText(path, profile.Xml);
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            log.LogWarning("The profile for Fast DDS cannot be written, so on it large clouds may be lost: {Reason:l} Set TMPDIR to a writable folder.", error.Message);
            return null;
        }
    }
}
