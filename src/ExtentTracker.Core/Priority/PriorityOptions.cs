namespace ExtentTracker.Core.Priority;

/// <summary>When an object changes mode, and what each mode runs.</summary>
internal sealed record PriorityOptions
{
    [Parameter("priority.vista_model", "The model for far and harmless objects.", NamesModel = true, Live = true)]
    public string VistaModel { get; init; } = "vista";

    [Parameter("priority.action_vehicle_model", "The model for vehicles in Action mode.", NamesModel = true, Live = true)]
    public string ActionVehicleModel { get; init; } = "gp3d";

    [Parameter("priority.action_other_model", "The model for other objects in Action mode.", NamesModel = true, Live = true)]
    public string ActionOtherModel { get; init; } = "gp3d";

    [Parameter("priority.personal_vehicle_model", "The model for vehicles in Personal mode.", NamesModel = true, Live = true)]
    public string PersonalVehicleModel { get; init; } = "gp3d";

    [Parameter("priority.personal_other_model", "The model for other objects in Personal mode.", NamesModel = true, Live = true)]
    public string PersonalOtherModel { get; init; } = "gp3d";

    [Parameter("priority.far_range", "The range from the ego beyond which an object is far.", Unit = "m", Min = 0.1, Max = 1000, Live = true)]
    public double FarRange { get; init; } = 40;

    [Parameter("priority.far_enter", "An object drops to Vista when the probability that it is far exceeds this.", Min = 0, Max = 1, Live = true)]
    public double FarEnter { get; init; } = 0.55;

    [Parameter("priority.far_leave", "An object leaves Vista when the probability that it is far falls to this.", Min = 0, Max = 1, Live = true)]
    public double FarLeave { get; init; } = 0.45;

    [Parameter("priority.sector_stay", "The likelihood that an object stays in its sector from one scan to the next.", Min = 0.001, Max = 1, Live = true)]
    public double SectorStay { get; init; } = 0.2;

    [Parameter("priority.sector_adjacent", "The likelihood that it moves to a sector that shares an edge.", Min = 0, Max = 1, Live = true)]
    public double SectorAdjacent { get; init; } = 0.1;

    [Parameter("priority.sector_diagonal", "The likelihood that it moves to a sector that shares a corner.", Min = 0, Max = 1, Live = true)]
    public double SectorDiagonal { get; init; } = 0.01;

    [Parameter("priority.close_range", "An object nearer than this to the ego's footprint is Personal; 0 turns this off.", Unit = "m", Min = 0, Max = 1000, Live = true)]
    public double CloseRange { get; init; } = 5;

    [Parameter("priority.collision_horizon", "How far ahead collisions are anticipated.", Unit = "s", Min = 0, Max = 20, Live = true)]
    public double CollisionHorizon { get; init; } = 2;

    [Parameter("priority.collision_enter", "An object is at risk of collision once its collision score reaches this.", Min = 0.01, Max = 1, Live = true)]
    public double CollisionEnter { get; init; } = 0.5;

    [Parameter("priority.collision_leave", "It stays at risk until the score falls below this.", Min = 0.01, Max = 1, Live = true)]
    public double CollisionLeave { get; init; } = 0.1;

    [Parameter("priority.collision_spread", "The most uncertainty granted to a predicted position, so that a new track is not a risk merely by being unknown.", Unit = "m", Min = 0.1, Max = 100, Live = true)]
    public double CollisionSpread { get; init; } = 0.8;

    [Parameter("priority.erratic_significance", "A moving object is Personal when its innovations fail a chi-squared test at this level; 0 turns this off.", Min = 0, Max = 0.2, Live = true)]
    public double ErraticSignificance { get; init; } = 0.001;

    [Parameter("priority.interest_classes", "Classes that are Personal wherever they are.")]
    public string[] InterestClasses { get; init; } = [];

    [Parameter("priority.interest_probability", "How probable those classes must be, together.", Min = 0.01, Max = 1, Live = true)]
    public double InterestProbability { get; init; } = 0.6;

    [Parameter("priority.hold", "How long an object keeps its mode after the reason has gone. Promotion never waits.", Unit = "s", Min = 0, Max = 60, Live = true)]
    public double Hold { get; init; } = 0.5;

    [Parameter("priority.budget", "The modelled cost of all models in one scan; beyond it the least relevant objects are demoted. 0 sets no limit.", Unit = "ms", Min = 0, Max = 10_000, Live = true)]
    public double Budget { get; init; } = 2;
}
