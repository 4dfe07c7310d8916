using Edge.Core.Features;
using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Scoring;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Tests;

/// <summary>Small models and synthetic signals, built without the trainer.</summary>
internal static class Examples
{
    public static readonly InputChannel[] Inputs = [new("O1", 187_500), new("O2", 187_500)];

    public static FrontEnd FrontEnd(Epochs? epochs = null) => new(
        ["O1", "O2"], 128, 0.1, Mains.Both, [new Band(1, 40, [Biquad.HighPass(1, 128), Biquad.LowPass(40, 128)], [])], new SignalLimits(),
        128, 32, epochs);

    /// <summary>Answers with the side that has more power.</summary>
    public static Model LouderSide(Epochs? epochs = null, int smoothing = 1, CohortRule? cohort = null)
    {
        FrontEnd frontEnd = FrontEnd(epochs);
        var pipeline = new Chain(frontEnd.Window, new LogPower(frontEnd.Window), new Linear(Shape.Vector(2), [1, 0, 0, 1], [0, 0]));
        return new Model(frontEnd, pipeline, new DecisionRule(["left", "right"], 1, 0.6f, smoothing, cohort), new Provenance("example"));
    }

    public static float[] Noise(int length, int seed, float amplitude = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => amplitude * ((2 * random.NextSingle()) - 1))];
    }

    /// <summary>The stage's output, with a check that it neither needs clean scratch memory nor uses more than it asked for.</summary>
    public static float[] Run(this Stage stage, ReadOnlySpan<float> input)
    {
        float[] output = new float[stage.Output.Length], scratch = new float[stage.Scratch];
        Array.Fill(output, float.NaN);
        Array.Fill(scratch, float.NaN);
        stage.Apply(input, output, scratch);
        return output;
    }
}
