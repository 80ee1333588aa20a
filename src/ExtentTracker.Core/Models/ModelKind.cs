using System.Reflection;

namespace ExtentTracker.Core.Models;

/// <summary>One registered model: every class of this assembly that has a <see cref="ShapeModelAttribute"/>.</summary>
internal sealed class ModelKind(Type type, ShapeModelAttribute registration)
{
    /// <summary>Measured on a street, microseconds a scan.</summary>
    private const double Upkeep = 25;

    public static IReadOnlyList<ModelKind> All { get; } =
    [
        .. from type in typeof(ModelKind).Assembly.GetTypes()
           where type.IsAssignableTo(typeof(IShapeModel))
           let registration = type.GetCustomAttribute<ShapeModelAttribute>()
           where registration is not null
           orderby registration.Cost, registration.Name
           select new ModelKind(type, registration),
    ];

    public Type Type => type;

    public string Name => registration.Name;

    public double Cost => registration.Cost;

    /// <summary>The same with all else that a mode decides: registering to a memory, keeping that, and publishing a mesh.</summary>
    public double WholeCost => Cost + (Remembers ? Upkeep : 0);

    public int Points => registration.Points;

    public bool Remembers => registration.Remembers;

    public static ModelKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no model '{name}'. Choose one of: {string.Join(", ", All.Select(kind => kind.Name))}.");

    /// <summary>The model for every track; null to choose by mode.</summary>
    public static ModelKind? ForcedBy(TrackerOptions options) => options.Model.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null : Named(options.Model);

    /// <summary>The models that tracks can be given under these options.</summary>
    public static IEnumerable<ModelKind> UsedBy(TrackerOptions options)
    {
        var modes = options.Priority;
        string[] byMode = [modes.VistaModel, modes.ActionVehicleModel, modes.ActionOtherModel, modes.PersonalVehicleModel, modes.PersonalOtherModel];
        return ForcedBy(options) is { } forced ? [forced] : byMode.Select(Named).Distinct();
    }

    public IShapeModel Create(TrackerOptions options) => (IShapeModel)Activator.CreateInstance(type, options)!;

    public override string ToString() => Name;
}
