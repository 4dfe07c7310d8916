using Edge.Core.Features;
using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Scoring;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Hardware.Tests;

/// <summary>Small models for the synthetic wearer, built without the trainer.</summary>
internal static class SampleModels
{
    public const string EyeCues = "eyes-open:5,eyes-closed:5";

    /// <summary>Occipital alpha power against a threshold: one-second windows, four a second.</summary>
    public static Model Eyes(string open = "eyes-open", string closed = "eyes-closed")
    {
        FrontEnd frontEnd = FrontEnd(["O1", "O2"], 8, 13, 128, null);
        var pipeline = new Chain(frontEnd.Window, new LogPower(frontEnd.Window), new Linear(Shape.Vector(2), [0, 1, 0, 1], [0, -8.6f]));
        return new Model(frontEnd, pipeline, new DecisionRule([open, closed], 2, 0.6f), new Provenance("sample"));
    }

    /// <summary>Closed eyes are a command, and open ones are idle.</summary>
    public static Model EyeCommands()
    {
        Model eyes = Eyes();
        return eyes.With(rule: eyes.Rule with { Commands = new CommandRule(Idle: 0, Evidence: 4, Overlap: 4, [], FalsePerMinute: 1) });
    }

    /// <summary>Megabytes of parameters that decide nothing.</summary>
    public static Model Large()
    {
        FrontEnd frontEnd = FrontEnd(["O1", "O2"], 8, 13, 128, null);
        const int Hidden = 65_536;
        var pipeline = new Chain(
            frontEnd.Window,
            new LogPower(frontEnd.Window),
            new Linear(Shape.Vector(2), new float[2 * Hidden], new float[Hidden]),
            new Linear(Shape.Vector(Hidden), new float[2 * Hidden], [0, 0]));
        return new Model(frontEnd, pipeline, new DecisionRule(["a", "b"], 1, 0.6f), new Provenance("sample"));
    }

    /// <summary>The mean at Pz from 280 to 410 ms after a stimulus, against a threshold.</summary>
    public static Model P300(CohortRule? cohort = null)
    {
        FrontEnd frontEnd = FrontEnd(["Pz"], 0.3, 20, 64, new Epochs(cohort is null ? ["standard", "target"] : ["target"], 0));
        var pipeline = new Chain(
            frontEnd.Window, new IntervalMeans(frontEnd.Window, [(36, 52)]), new Linear(Shape.Vector(1), [0, 1], [0, -3.5f]));
        return new Model(
            frontEnd,
            pipeline,
            new DecisionRule(cohort is null ? ["standard", "target"] : ["patient", "control"], 1, 0, 1, cohort),
            new Provenance("sample"));
    }

    private static FrontEnd FrontEnd(string[] channels, double low, double high, int length, Epochs? epochs) => new(
        channels,
        128,
        0.1,
        Mains.Both,
        [new Band(low, high, [Biquad.HighPass(low, 128), Biquad.LowPass(high, 128)], [])],
        new SignalLimits(),
        length,
        32,
        epochs);
}
