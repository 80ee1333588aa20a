namespace ExtentTracker.Lab.Simulation;

/// <summary>Turns a scene into scans. The same scene and seed give the same scans.</summary>
internal static class Simulator
{
    /// <summary>Every sensor's scans from time zero until <paramref name="seconds"/>, in stamp order, made as they are asked for.</summary>
    public static IEnumerable<SimulatedScan> Run(Scene scene, double seconds, int seed = 1)
    {
        // A stream for each sensor, so that adding one leaves the others' scans as they were.
        var randoms = scene.Sensors.Select((_, i) => new Random(seed * 7919 + i)).ToArray();
        var counts = new long[randoms.Length];
        while (true)
        {
            var (time, index) = scene.Sensors.Select((sensor, i) => (sensor.Phase + counts[i] / sensor.Rate, i)).Min();
            if (time >= seconds - 1e-9)
            {
                yield break;
            }

            counts[index]++;
            yield return Scan(scene, index, time, randoms[index]);
        }
    }

    public static SimulatedScan Scan(Scene scene, int sensor, double time, Random random)
    {
        var sweep = new Sweep(scene, scene.Sensors[sensor], time);
        scene.Sensors[sensor].Measure(sweep, random);
        return sweep.Finish(sensor);
    }
}
