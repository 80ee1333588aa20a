using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Hosting;

/// <summary>The six parameter services of a ROS 2 node, and its <c>/parameter_events</c>.</summary>
internal sealed class ParameterServices
{
    private readonly ITransport _transport;
    private readonly ParameterSet _parameters;
    private readonly Func<long> _rosTime;
    private readonly ILogger _log;
    private readonly IPublisher _events;

    private ParameterServices(ITransport transport, ParameterSet parameters, Func<long> rosTime, ILogger log)
    {
        (_transport, _parameters, _rosTime, _log) = (transport, parameters, rosTime, log);
        _events = transport.Advertise("/parameter_events", MessageType.Of<ParameterEventMsg>(), Qos.Parameters);
    }

    public static void Offer(ITransport transport, ParameterSet parameters, Func<long> rosTime, ILogger log)
    {
        var services = new ParameterServices(transport, parameters, rosTime, log);
        services.Serve<DescribeParametersRequest, DescribeParametersResponse>("describe_parameters", request => new() { Descriptors = request.Names.Select(Describe) });
        services.Serve<GetParameterTypesRequest, GetParameterTypesResponse>("get_parameter_types", request => new() { Types = request.Names.Select(name => Describe(name).Type) });
        services.Serve<GetParametersRequest, GetParametersResponse>("get_parameters", request => new() { Values = request.Names.Select(services.Get) });
        services.Serve<ListParametersRequest, ListParametersResponse>("list_parameters", request => new() { Result = List(request.Prefixes.Span.ToArray(), request.Depth) });
        services.Serve<SetParametersRequest, SetParametersResponse>("set_parameters", request => new() { Results = request.Parameters.Select(one => services.Set([one])) });
        services.Serve<SetParametersAtomicallyRequest, SetParametersAtomicallyResponse>(
            "set_parameters_atomically", request => new() { Result = services.Set(request.Parameters.Span.ToArray()) });
        services.Announce(new() { NewParameters = services.Current(ParameterTable.All.Select(declared => declared.Name)) });
    }

    private static ParameterDescriptorMsg Describe(string? name) => ParameterTable.Find(name ?? "") is { } declared ? ParameterValues.Describe(declared) : new() { Name = name };

    /// <summary>As rclcpp lists them: a depth counts the parts of a name below the prefix, and zero means all.</summary>
    private static ListParametersResultMsg List(string?[] prefixes, ulong depth)
    {
        bool IsShallow(string rest) => depth == 0 || (ulong)rest.Count(character => character == '.') < depth;
        bool IsUnder(string name, string? prefix) => name == prefix || (name.StartsWith(prefix + ".", StringComparison.Ordinal) && IsShallow(name[(prefix + ".").Length..]));

        var names = ParameterTable.All
            .Select(declared => declared.Name)
            .Where(name => prefixes.Length == 0 ? IsShallow(name) : prefixes.Any(prefix => IsUnder(name, prefix)))
            .ToArray();
        var groups = names.Where(name => name.Contains('.', StringComparison.Ordinal)).Select(name => name[..name.LastIndexOf('.')]).Distinct();
        return new() { Names = new(names), Prefixes = new([.. groups]) };
    }

    private ParameterValueMsg Get(string? name) => ParameterTable.Find(name ?? "") is { } declared ? ParameterValues.ToMessage(_parameters.Get(declared.Name)) : default;

    private SetParametersResultMsg Set(ParameterMsg[] changes)
    {
        var values = changes.Select(change => KeyValuePair.Create(change.Name ?? "", ParameterValues.FromMessage(change.Value))).ToArray();
        var refusal = Array.Find(values, pair => pair.Value is null).Key is { } unusable
            ? $"{unusable} cannot be deleted, or take a value of that type."
            : _parameters.TryChange(values!);
        if (refusal is not null)
        {
            return new() { Reason = refusal };
        }

        var names = values.Select(pair => pair.Key).ToArray();
        _log.LogInformation("Set {Names}.", string.Join(", ", names));
        Announce(new() { ChangedParameters = Current(names) });
        return new() { Successful = true };
    }

    private Sequence<ParameterMsg> Current(IEnumerable<string> names) => new([.. names.Select(name => new ParameterMsg { Name = name, Value = Get(name) })]);

    private void Announce(ParameterEventMsg change) =>
        _events.Publish(MessageWriter.ToArray(change with { Stamp = TimeMsg.FromNanoseconds(_rosTime()), Node = _transport.Node.FullName }));

    private void Serve<TRequest, TResponse>(string name, Func<TRequest, TResponse> answer)
        where TRequest : struct, IMessage
        where TResponse : struct, IMessage =>
        _transport.Serve($"~/{name}", ServiceType.Of<TRequest, TResponse>(), ServiceType.Handler(answer));
}
