using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>
/// Gives a track the other clusters that are parts of its object: a roof behind a bonnet, a side cut by the shadow of a
/// pole, a trailer behind its cab. A lesser track that followed such a part is marked for merging.
/// </summary>
internal sealed class FragmentJoiner(Clusters clusters, float tolerance)
{
    /// <summary>No two vehicles in traffic follow each other this closely, m.</summary>
    private const float Coupling = 1.6f;

    /// <summary>The tallest cars are this high, m.</summary>
    private const float CarRoof = 2;

    /// <summary>Less than this share of a vehicle's returns comes from behind its windows.</summary>
    private const double Glass = 0.25;

    /// <summary>By how much the velocities of two parts of one body differ: m/s, and a share of the speed.</summary>
    private const double SpeedError = 1, SpeedErrorShare = 0.15;

    /// <summary>After so many sightings, "it stands" is more than a first impression.</summary>
    private const int KnownAfter = 4;

    public void Join(ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates, SpatialIndex index, Matches matches, RangeImage image)
    {
        for (var t = 0; t < tracks.Length; t++)
        {
            if (matches.PrimaryOf(t) is >= 0 and var primary && tracks[t].HasBody)
            {
                var (min, max) = gates[t].Bounds(new Vector2(Coupling, tolerance) + gates[t].Deviation);
                var own = gates[t].Span(clusters, primary);
                foreach (var c in index.Overlapping(min, max))
                {
                    var owner = matches.OwnerOf(c);
                    if (owner != t && clusters[c].Count > 0 && Takes(tracks[t], gates[t], own, owner < 0 ? null : tracks[owner], c, primary, image))
                    {
                        if (owner >= 0 && matches.PrimaryOf(owner) == c)
                        {
                            matches.Merge(t, owner);
                        }

                        matches.Join(t, c);
                    }
                }
            }
        }
    }

    /// <summary>Two bodies cannot stand in one place. A hidden track in the midst of a vehicle that is seen was a glimpse of that vehicle.</summary>
    public static void MergeGlimpses(ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates, SpatialIndex index, Matches matches)
    {
        for (var t = 0; t < tracks.Length; t++)
        {
            if (matches.PrimaryOf(t) < 0 && tracks[t] is { IsConfirmed: true, Class.IsVehicle: true, Motion.IsMoving: false })
            {
                var (min, max) = gates[t].Bounds(default);
                foreach (var c in index.Overlapping(min, max))
                {
                    if (matches.OwnerOf(c) is >= 0 and var owner && tracks[owner] is { Class: { IsVehicle: true, Best: > 0 }, Motion.IsMoving: false }
                        && gates[owner].Outside((min + max) / 2, 0) == default)
                    {
                        matches.Merge(owner, t);
                        break;
                    }
                }
            }
        }
    }

    /// <summary>As a known vehicle goes out of sight, a glimpse of it may win its returns. Of the two, the track that knows more lives on.</summary>
    public static void KeepBetterKnown(ReadOnlySpan<Track> tracks, Matches matches)
    {
        for (var merge = 0; merge < matches.Merges.Length; merge++)
        {
            var (whole, part) = (tracks[matches.Merges[merge].Whole], tracks[matches.Merges[merge].Part]);
            if (part.IsWholeVehicle && !whole.Motion.IsMoving && part.Views > whole.Views && part.MostReturns > whole.MostReturns)
            {
                matches.Reverse(merge);
            }
        }
    }

    /// <summary>Beams that pass between two parts show them to be two objects, such as cars parked side by side.</summary>
    private static bool IsGapClear(Track track, in Gate gate, (Vector2 Min, Vector2 Max) a, (Vector2 Min, Vector2 Max) b, RangeImage image)
    {
        const float Least = 0.4f, Inset = 0.25f;
        float from = Math.Min(a.Max.X, b.Max.X), to = Math.Max(a.Min.X, b.Min.X);
        float right = Math.Max(a.Min.Y, b.Min.Y), left = Math.Min(a.Max.Y, b.Max.Y), sensor = gate.Local(default, 0).Y;
        if (to - from < Least || left - right < Inset)
        {
            return false;
        }

        var probe = track.Centre + new Vec2((from + to) / 2, sensor < right ? right + Inset : left - Inset).OutOf(track.Axis);
        var ground = track.Ground;

        // A beam that ends within the gap has hit a boot or a bonnet that joins them.
        return !track.Motion.IsMoving && image.IsClear(probe, ground + EndFinder.Sill, ground + EndFinder.Waist, Inset + (to - from) / 2, beamsExpected: false);
    }

    /// <summary>A planar lidar sees no heads, so there size alone must tell. Each firing on a grazed flank is a speck, and has always been narrower than anyone.</summary>
    private static bool LooksLikePerson(in Cluster cluster, Track? owner, RangeImage image, float narrowest)
    {
        var breadth = Math.Max(cluster.Diagonal, owner is { IsOnFoot: true } ? Math.Max(owner.Extent.Length.Least, owner.Extent.Width.Least) : 0);
        return cluster.IsFigure || (image.IsPlanar && cluster.Diagonal < RoadUserSizes.Stride && breadth >= narrowest);
    }

    /// <summary>Whether a cluster is as low and as large as a car, and lies before or behind all that was seen of a lorry. Its middle is along the lorry's box.</summary>
    private static bool IsCarInLine(Track lorry, in Cluster cluster, double middle)
    {
        var ahead = middle + lorry.Box.Centre.X;
        return cluster.Top < CarRoof && cluster.Diagonal > RoadUserSizes.NarrowestCar && (ahead > lorry.Extent[0].Least || -ahead > lorry.Extent[2].Least);
    }

    private bool Takes(Track track, in Gate gate, (Vector2 Min, Vector2 Max) own, Track? owner, int cluster, int primary, RangeImage image) =>
        IsInside(track, gate, cluster, primary) || ((owner is null || Yields(owner, track, cluster, primary)) && IsPart(track, gate, own, owner, cluster, image));

    /// <summary>What is seen through the windows of a vehicle that is under way travels with it, whatever a track of its own has made of it.</summary>
    private bool IsInside(Track track, in Gate gate, int cluster, int primary) =>
        track is { Class: { IsVehicle: true, Best: > 0 }, Motion: { IsMoving: true, HasMoved: true } }
        && clusters[cluster].Points < Glass * clusters[primary].Points
        && clusters[cluster].Top < track.Box.Size.Z
        && gate.Span(clusters, cluster) is var (min, max) && Vector2.LessThanAll(Vector2.Max(max, -min), gate.Half);

    private bool Yields(Track owner, Track claimant, int cluster, int primary)
    {
        var isKnown = owner.Motion.IsMoving || (owner.Motion.IsSettled && owner.Existence.Hits >= KnownAfter);
        var parting = (owner.Velocity - claimant.Velocity).Length > SpeedError + SpeedErrorShare * owner.Velocity.Length;
        var movesApart = isKnown && parting && (owner.Motion.IsMoving || claimant.Motion.IsMoving);

        // A walker is no part of another, nor of the parked car that it has walked up to, however slowly.
        var hasWalked = owner.Motion.HasMoved || owner.Motion is { IsMoving: true, IsSure: true };
        var cameByItself = !owner.Class.IsVehicle && hasWalked && !claimant.Motion.IsMoving;
        var isOwnKind = owner.IsDistinct && (cameByItself || !claimant.Class.IsVehicle);

        // Nor is someone who stands in the unseen part of a box, if their head is free or the box is less surely a vehicle's.
        var isPerson = owner is { Class.Best: > 0, IsOnFoot: true, Resemblance: > Track.Convincing };
        var isBystander = isPerson && (owner.IsFigure || owner.Resemblance > claimant.Resemblance) && !claimant.Motion.HasMoved;
        return !movesApart && !isOwnKind && !isBystander && (clusters[cluster].Count <= clusters[primary].Count || (!owner.HasBody && !owner.IsOversize));
    }

    private bool IsPart(Track track, in Gate gate, (Vector2 Min, Vector2 Max) own, Track? owner, int cluster, RangeImage image)
    {
        var (min, max) = gate.Span(clusters, cluster);
        var whole = Vector2.Max(max, own.Max) - Vector2.Min(min, own.Min);
        var spill = Vector2.Max(max - gate.Half, -gate.Half - min);
        var top = clusters[cluster].Top;
        if (clusters[cluster].HasArrived && track.Motion.IsAtRest && spill.X < 0)
        {
            // Someone beside it. Beyond an end, it may be the body itself that is setting off.
            return false;
        }

        if (!track.Class.IsVehicle)
        {
            // What is new beside someone who was cut out by their head is the hedge or the wall that they uncover.
            var isUncovered = clusters[cluster].HasArrived && track is { IsFigure: true, IsOnFoot: true };
            return !clusters[cluster].IsFigure && !isUncovered && Vector2.LessThanAll(spill, new(tolerance / 2)) && top < track.Box.Size.Z + tolerance;
        }

        // A box that is only guessed to be a vehicle's takes no one in, and a known vehicle does not grow by anyone.
        var (isGuess, grows) = (track.Class.Best == 0, !Vector2.LessThanAll(spill, new(tolerance / 2)));
        var isNamed = !isGuess && owner is { Class.Best: > 0, IsOnFoot: true };
        if ((isGuess || grows) && (isNamed || LooksLikePerson(clusters[cluster], owner, image, narrowest: isGuess ? 0 : Figure.Narrowest)))
        {
            return false;
        }

        // A part may widen the box only where free space has not bounded it.
        var width = Math.Max(2 * gate.Half.Y + tolerance / 2, own.Max.Y - own.Min.Y);
        width += track.Extent.Width.Most > 2 * gate.Half.Y + tolerance ? tolerance : 0;
        if (whole.Y > width || spill.Y > tolerance + gate.Deviation.Y)
        {
            return false;
        }

        var isLorry = track.Extent.Height.Least > RoadUserSizes.LorryHeight;
        if (isLorry && IsCarInLine(track, clusters[cluster], (min.X + max.X) / 2))
        {
            return false;
        }

        var isCoupled = isLorry && top > RoadUserSizes.LorryHeight && Math.Max(max.X - min.X, max.Y - min.Y) > 1;
        if (isCoupled && whole.X < track.Longest && Math.Max(min.X - gate.Half.X, -gate.Half.X - max.X) < Coupling)
        {
            return true;
        }

        var length = Math.Min(Math.Min(track.Extent.Length.Most, track.Longest), 2 * gate.Half.X + 2 * Math.Sqrt(track.Box.SizeVariance.X));
        length = Math.Max(length, 2 * gate.Half.X + tolerance / 2);
        if (whole.X > length || top > Math.Max(track.Extent.Height.Most, track.Box.Size.Z) + 2 * tolerance || IsGapClear(track, gate, own, (min, max), image))
        {
            return false;
        }

        // A learned surface knows best where it is still uncertain.
        var middle = (image.Origin.Xy + clusters[cluster].Mean.Widen() - track.SweepVelocity * clusters[cluster].Time).WithZ(track.Ground + track.Box.Size.Z / 2);
        return spill.X < length - 2 * gate.Half.X + gate.Deviation.X || track.Score(new(middle), tolerance / 2) < 1;
    }
}
