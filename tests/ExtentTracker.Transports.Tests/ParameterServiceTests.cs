using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Transport;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Transports.Tests;

public sealed class CycloneParameters() : ParameterServiceTests("cyclone");

public sealed class RclParameters() : ParameterServiceTests("rcl");

public sealed class RclDotnetParameters() : ParameterServiceTests("rcldotnet");

public abstract class ParameterServiceTests(string transport) : IDisposable
{
    private const string Lifetime = "publish.marker_lifetime";

    private readonly Graph _graph = new(transport);
    private readonly ParameterSet _parameters = new();

    public void Dispose()
    {
        _graph.Dispose();
        GC.SuppressFinalize(this);
    }

    [SkippableFact]
    public void Every_parameter_is_listed_and_reads_as_its_default()
    {
        Offer();
        var names = List(0).Names;
        Assert.Equal(ParameterTable.All.Select(declared => declared.Name), names.Span.ToArray());
        names.Add("unknown");
        var values = _graph.Call<GetParametersRequest, GetParametersResponse>("node/get_parameters", new() { Names = names }).Values.Span.ToArray();
        Assert.Equal([.. ParameterTable.All.Select(declared => declared.Default), null], values.Select(value => ParameterValues.FromMessage(value)));
        var types = _graph.Call<GetParameterTypesRequest, GetParameterTypesResponse>("node/get_parameter_types", new() { Names = names }).Types;
        Assert.Equal(values.Select(value => value.Type), types.Span.ToArray());
    }

    [SkippableFact]
    public void A_list_is_narrowed_by_prefix_and_depth()
    {
        Offer();
        Assert.Equal(["qos"], List(1, "qos", "pub").Prefixes.Span.ToArray());
        Assert.Contains("fixed_frame", List(1).Names.Span.ToArray());
        Assert.DoesNotContain(Lifetime, List(1).Names.Span.ToArray());
    }

    [SkippableFact]
    public void A_description_has_the_unit_the_range_and_the_choices()
    {
        Offer();
        var described = _graph.Call<DescribeParametersRequest, DescribeParametersResponse>("node/describe_parameters", new() { Names = new(Lifetime, "qos.input_depth", "model") }).Descriptors;
        Assert.EndsWith("[s]", described[0].Description);
        Assert.Equal((ParameterTable.Find(Lifetime).Max, false), (described[0].FloatingPointRange[0].ToValue, described[0].ReadOnly));
        Assert.Equal((1, 100, true), (described[1].IntegerRange[0].FromValue, described[1].IntegerRange[0].ToValue, described[1].ReadOnly));
        Assert.Contains("vista", described[2].AdditionalConstraints);
    }

    [SkippableFact]
    public void Good_values_take_effect_with_an_event_and_bad_ones_are_refused_with_a_reason()
    {
        var events = Graph.Listen<ParameterEventMsg>(_graph.Open("watcher"), "/parameter_events", Qos.Parameters);
        Offer();
        _graph.Settle();
        var request = new SetParametersRequest { Parameters = new(Change("model", "vista"), Change(Lifetime, -1.0), Change("fixed_frame", "map"), Change("modle", "vista"), Change("model", null)) };
        var results = _graph.Call<SetParametersRequest, SetParametersResponse>("node/set_parameters", request).Results.Span.ToArray();
        Assert.Equal([true, false, false, false, false], results.Select(result => result.Successful));
        Assert.All(results[1..].Zip(["range", "start-up", "model", "deleted"]), pair => Assert.Contains(pair.Second, pair.First.Reason));
        Assert.Equal("vista", _parameters.Get("model"));

        bool IsOurChange(ParameterEventMsg heard) => heard.Node == $"{_graph.Namespace}/node" && heard.ChangedParameters.Count > 0;
        _graph.WaitUntil(() => events.Exists(IsOurChange));
        Assert.Equal("vista", events.Single(IsOurChange).ChangedParameters[0].Value.StringValue);
    }

    [SkippableFact]
    public void An_atomic_change_is_all_or_nothing()
    {
        Offer();
        Assert.False(SetAtomically(Change("model", "vista"), Change(Lifetime, "soon")));
        Assert.Equal("auto", _parameters.Get("model"));
        Assert.True(SetAtomically(Change("model", "vista"), Change(Lifetime, 2L)));
        Assert.Equal(("vista", 2.0), (_parameters.Get("model"), _parameters.Get(Lifetime)));
    }

    private static ParameterMsg Change(string name, object value) => new() { Name = name, Value = ParameterValues.ToMessage(value) };

    private void Offer() => ParameterServices.Offer(_graph.Open("node"), _parameters, () => 0, NullLogger.Instance);

    private ListParametersResultMsg List(ulong depth, params string[] prefixes) =>
        _graph.Call<ListParametersRequest, ListParametersResponse>("node/list_parameters", new() { Prefixes = new(prefixes), Depth = depth }).Result;

    private bool SetAtomically(params ParameterMsg[] changes) =>
        _graph.Call<SetParametersAtomicallyRequest, SetParametersAtomicallyResponse>("node/set_parameters_atomically", new() { Parameters = new(changes) }).Result.Successful;
}
