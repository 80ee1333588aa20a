using ExtentTracker.Lab.Evaluation;

namespace ExtentTracker.Lab.Tests.Evaluation;

/// <summary>Each expected value is worked out in the test, from the metric's definition.</summary>
public class MetricTests
{
    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(1, 0, 6.0 / 10)]
    [InlineData(0, Math.PI / 2, 4.0 / 12)]
    [InlineData(0, Math.PI, 1)]
    [InlineData(4.1, 0, 0)]
    public void Iou_is_shared_area_over_joint_area(double x, double yaw, double expected) =>
        Assert.Equal(expected, Box(1, 5e6).Iou(Box(2, 5e6 + x) with { Yaw = yaw }), 1e-6);

    [Fact]
    public void Mota_charges_a_miss_a_false_track_and_a_mismatch_alike()
    {
        var clear = new ClearMot();
        clear.AddSequence(
        [
            new([Box(1, 0)], [Box(7, 0.5)]),
            new([Box(1, 0)], []),
            new([Box(1, 0)], [Box(8, 1)]),
            new([Box(1, 0)], [Box(8, 0), Box(9, 30)]),
            new([Box(1, 0)], [Box(8, 0.5)]),
        ]);

        Assert.Equal((1, 1, 1), (clear.Misses, clear.FalsePositives, clear.Mismatches));
        Assert.Equal(1 - 3.0 / 5, clear.Mota!.Value, 1e-9);
        Assert.Equal((0.5 + 1 + 0 + 0.5) / 4, clear.Motp!.Value, 1e-9);
    }

    [Fact]
    public void Clear_mot_keeps_a_valid_pair_although_another_track_is_nearer()
    {
        var clear = new ClearMot();
        clear.AddSequence([new([Box(1, 0)], [Box(7, 0)]), new([Box(1, 0)], [Box(7, 1.5), Box(8, 0)])]);

        Assert.Equal((0, 1, 0.75), (clear.Mismatches, clear.FalsePositives, clear.Motp!.Value));
    }

    [Fact]
    public void Clear_mot_pairs_optimally_where_nearest_first_would_leave_a_miss()
    {
        var clear = new ClearMot();
        clear.AddSequence([new([Box(1, 0), Box(2, 2)], [Box(7, 0.1), Box(8, -1.9)])]);

        Assert.Equal(1, clear.Mota);
        Assert.Equal(1.9, clear.Motp!.Value, 1e-9);
    }

    [Fact]
    public void Hota_of_a_track_cut_in_halves_is_the_root_of_a_half()
    {
        var hota = HotaOf(Enumerable.Range(0, 10).Select(k => new Comparison([Box(1, 0)], [Box(k < 5 ? 7 : 8, 0)])));

        Assert.Equal(1, hota.DetectionAccuracy!.Value, 1e-9);
        Assert.Equal(0.5, hota.AssociationAccuracy!.Value, 1e-9);
        Assert.Equal(Math.Sqrt(0.5), hota.Value!.Value, 1e-9);
    }

    [Fact]
    public void Hota_of_two_tracks_that_swap_half_way_is_the_root_of_a_third()
    {
        // Each pair shares 5 scans of the 10 + 10 - 5 that its label and track span.
        var hota = HotaOf(Enumerable.Range(0, 10).Select(k => new Comparison([Box(1, 0), Box(2, 20)], [Box(7, k < 5 ? 0 : 20), Box(8, k < 5 ? 20 : 0)])));

        Assert.Equal(Math.Sqrt(1.0 / 3), hota.Value!.Value, 1e-9);
    }

    [Fact]
    public void Hota_counts_a_loose_box_only_at_the_thresholds_that_it_reaches()
    {
        // An IoU of 0.6 reaches 12 of the 19 thresholds. At those, half the labels are found, by one track.
        var hota = HotaOf(Enumerable.Range(0, 4).Select(k => new Comparison([Box(1, 0)], k < 2 ? [Box(7, 1)] : [])));

        Assert.Equal(12.0 / 19 * 0.5, hota.Value!.Value, 1e-9);
    }

    [Fact]
    public void Hota_prefers_the_lasting_track_to_a_tighter_one_that_appears_once()
    {
        // Track 7 takes all 10 labels at 12 thresholds, and track 8 is one false positive.
        var hota = HotaOf(Enumerable.Range(0, 10).Select(k => new Comparison([Box(1, 0)], k == 4 ? [Box(8, 0), Box(7, 1)] : [Box(7, 1)])));

        Assert.Equal(12.0 / 19 * Math.Sqrt(10.0 / 11), hota.Value!.Value, 1e-9);
    }

    [Fact]
    public void Gospa_adds_squared_distances_and_half_the_squared_cut_off_for_each_box_left_over()
    {
        var gospa = new Gospa();
        gospa.AddSequence([new([Box(1, 0), Box(2, 10), Box(3, 20)], [Box(7, 1), Box(8, 12.5)]), new([], [])]);

        Assert.Equal(Math.Sqrt(1.0 / 2), gospa.Localisation!.Value, 1e-9);
        Assert.Equal(Math.Sqrt(4.0 / 2), gospa.Missed!.Value, 1e-9);
        Assert.Equal(Math.Sqrt(2.0 / 2), gospa.False!.Value, 1e-9);
        Assert.Equal(Math.Sqrt(7.0 / 2), gospa.Value!.Value, 1e-9);
    }

    [Fact]
    public void Gospa_leaves_boxes_unpaired_when_that_is_cheaper()
    {
        // Two pairs would cost 2 x 1.9 x 1.9; one pair, a miss and a false track cost 0.01 + 2 + 2.
        var gospa = new Gospa();
        gospa.AddSequence([new([Box(1, 0), Box(2, 2)], [Box(7, 0.1), Box(8, -1.9)])]);

        Assert.Equal(Math.Sqrt(4.01), gospa.Value!.Value, 1e-9);
    }

    [Fact]
    public void A_wrong_class_costs_only_in_the_class_columns_and_walls_and_faint_labels_cost_nothing()
    {
        var truth = new ObjectFrame(1, [Box(1, 10), Box(2, 20) with { Points = 3 }, Box(3, 50)], new LabelledArea(default, 0));
        var tracks = new ObjectFrame(1.002, [Box(7, 10.5) with { Class = "bus", Yaw = Math.PI + 0.1 }, Box(8, 20), Box(9, 30) with { Class = "unknown" }]);

        var result = EvaluationResult.Of(MatchedFrame.Of([truth], [tracks], new ScoringRules()));

        Assert.Equal(1, Value(result.Overall, "mota"));
        Assert.Equal(["bus", "car"], result.Classes.Select(column => column.Class));
        Assert.Equal(1, Value(result.Classes[0].Figures, "false_positives"));
        Assert.Null(Value(result.Classes[0].Figures, "mota"));
        Assert.Equal(1, Value(result.Classes[1].Figures, "misses"));
        Assert.Equal(0.5, Value(result.Classes[1].Figures, "centre_rmse"));
        Assert.Equal(5.7296, Value(result.Classes[1].Figures, "yaw_rmse_deg")!.Value, 1e-4);
    }

    [Fact]
    public void Mover_mota_charges_slow_tracks_and_ghosts()
    {
        ObjectBox[] labels = [Moving(1, 0, 10), Moving(2, 10, 10), Moving(3, 20, 10), Moving(4, 30, 10), Box(5, 40)];
        ObjectBox[] tracks = [Moving(1, 0, 10), Moving(2, 10, 10), Moving(3, 20, 10), Moving(4, 30, 4), Moving(5, 40, 2), Moving(6, 60, 2)];

        var figures = Scorecard.Of(MatchedFrame.Of([new(0, labels)], [new(0, tracks)], new ScoringRules()));

        Assert.Equal(1 - (1 + 2) / 4.0, Value(figures, "mover_mota"));
        Assert.Equal(2, Value(figures, "ghosts_per_frame"));
        Assert.Equal(Math.Sqrt(36 / 4.0), Value(figures, "mover_velocity_rmse"));
        Assert.Equal(2, Value(figures, "parked_speed_rms"));

        static ObjectBox Moving(long id, double x, double speed) => Box(id, x) with { Velocity = new(speed, 0) };
    }

    [Fact]
    public void Pooled_drives_do_not_share_ids()
    {
        var result = EvaluationResult.Of(Drive(7), Drive(8));

        Assert.Equal(0, Value(result.Overall, "mismatches"));
        Assert.Equal(1, Value(result.Overall, "hota"));

        static List<MatchedFrame> Drive(long track) => MatchedFrame.Of([new(0, [Box(1, 0)])], [new(0, [Box(track, 0)])], new ScoringRules());
    }

    /// <summary>A parked car of 4 by 2 m on the x axis.</summary>
    private static ObjectBox Box(long id, double x) => new(id, "car", new(x, 0, 0), 0, new(4, 2, 1.5), default);

    private static double? Value(IEnumerable<Figure> figures, string name) => figures.Single(figure => figure.Name == name).Value;

    private static Hota HotaOf(IEnumerable<Comparison> frames)
    {
        var hota = new Hota();
        hota.AddSequence([.. frames]);
        return hota;
    }
}
