using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;
using Edge.Training.Steps;
using Edge.Training.Windows;
using Xunit.Abstractions;

namespace Edge.Training.Tests.Steps;

public class StepTests(ITestOutputHelper output)
{
    private static readonly double[] Peaks = [0.1, 0.17, 0.245, 0.33], Signs = [1, -1, 1, 1];

    // Four synthetic classes share one waveform; each makes one component larger at the central electrodes.
    private static readonly Dataset FourClasses = Synthetic.Stimuli(3, 120, 4, (label, t, channel) =>
        Peaks.Select((peak, k) => Signs[k] * Synthetic.Bump(t, peak) * (6 + (k == label && channel is 1 or 2 ? 4 : 0))).Sum());

    [Fact]
    public void FusionBeatsEachComponentAloneOnFourSyntheticClasses()
    {
        double fused = Score("P1", "N1", "P2a", "P2b");
        Assert.All(["P1", "N1", "P2a", "P2b"], component => Assert.InRange(Score(component), 0.3, fused - 0.1));

        double Score(params string[] components)
        {
            Recipe recipe = RecipeBook.Load("erp-fusion");
            recipe.Parts!.Use = components;
            double score = new CrossValidation(FourClasses.Study(recipe)).Run(new Work()).BalancedAccuracy;
            output.WriteLine($"synthetic {string.Join('+', components)}: {score:0.000}");
            return score;
        }
    }

    [Fact]
    public void ComponentWindowsCentreOnThePeaksAtTheMostPosteriorElectrode()
    {
        ComponentWindows found =
            Through(FourClasses.Study("erp-concatenation"), new ComponentsStep()).Context.Findings.OfType<ComponentWindows>().Single();
        Assert.Equal("O2", found.Channel);
        Close.All(Peaks, found.Windows.Select(window => (window.Start + window.End) / 2), 0.015);
    }

    [Theory]
    [InlineData(150, "1")]
    [InlineData(0, "0")]
    public void BlinksAreRemovedAndOnlyBlinks(double microvolts, string components)
    {
        Dataset data = new("blinks", [.. Enumerable.Range(0, 2).Select(label => new DatasetEntry("blinks", "s", "1", "1", $"{label}", () =>
            Synthetic.Record(40, label, (t, channel) => microvolts / (1 + (2 * channel)) * Synthetic.Bump(t % 4, 2, 0.07))))]);
        (Flow cleaned, FitContext context) = Through(data.Study("apen-isvm"), new RemoveBlinksStep());
        Assert.Equal(components, context.Findings.OfType<Choice>().Single().Value);
        Assert.InRange(context.Rows.Max(i => cleaned.Table[i].ToArray().Max(Math.Abs)), 10, 35);
    }

    [Fact]
    public void BicFindsTheOrderOfAnAutoregression()
    {
        float[] z = [.. Synthetic.Points(1, 4000, 1)[0].Span];
        for (int at = 6; at < z.Length; at++)
        {
            z[at] += 0.6f * z[(at - 6) ^ 1];
        }

        Assert.Equal(3, GrangerStep.BestOrder([.. z.Chunk(500).Select(window => (ReadOnlyMemory<float>)window)], 2, 10));
    }

    private static (Flow Flow, FitContext Context) Through(Study study, Step step)
    {
        FitContext context = ModelFitter.Context(study, study.Set, study.Set.All, SplitKind.Run, new Work());
        return (Flow.Start(context).Through([step], context), context);
    }
}
