using System.CommandLine;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Lab.Kitti;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli.Import;

/// <summary><c>import kitti DRIVE</c>: turns a public data set's drive into a bag and a truth file.</summary>
internal sealed class ImportCommand : ICommandSource
{
    public Command Create()
    {
        var folder = new Argument<string>("DRIVE") { Description = "A synced drive's folder, such as 2011_09_26/2011_09_26_drive_0005_sync." };
        var bag = new Option<string>("--out") { Description = "The bag to write.", HelpName = "BAG", Required = true };
        var truth = new Option<string>("--truth") { Description = "Also write the drive's tracklets, for evaluate.", HelpName = "F.jsonl" };
        var overwrite = OutputGuard.CreateOption();
        var kitti = new Command("kitti", "Convert a KITTI raw drive: scans, OXTS poses, calibration and tracklets.") { folder, bag, truth, overwrite };
        kitti.SetAction(parse =>
            Import(parse.GetRequiredValue(folder), new(parse.GetRequiredValue(bag), parse.GetValue(truth)), parse.GetValue(overwrite)));
        return new Command("import", "Convert a public data set into a bag and a truth file.") { kitti };
    }

    private static void Import(string folder, DriveFiles files, bool overwrite)
    {
        var drive = KittiDrive.Open(folder, withLabels: files.Truth is not null);
        files.Check(new OutputGuard(overwrite, drive.Files));
        using var outputs = new OutputFiles();
        using (var writer = files.Open(outputs))
        {
            outputs.Commit();
            ProgressBar.Show("Importing", drive.Frames.Count, report => KittiImport.Write(drive, writer, report, Interruption.Token));
        }

        ConsoleLog.Logger.LogInformation("Wrote {Scans} scans to {Bag}.", drive.Frames.Count, files.Bag);
        if (files.Truth is not null)
        {
            ConsoleLog.Logger.LogInformation("Wrote the labels of {Objects} objects to {Truth}.", drive.Tracklets.Count, files.Truth);
        }
    }
}
