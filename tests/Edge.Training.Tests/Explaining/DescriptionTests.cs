using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Explaining;
using Edge.Training.Maths;
using Edge.Training.Pipelines;

namespace Edge.Training.Tests.Explaining;

public class DescriptionTests
{
    [Fact]
    public void ALinearModelReliesOnEachChannelInProportionToItsWeight()
    {
        // Two bands of three channels. Channel 2 raises both scores alike, which decides nothing.
        double[,] weights = { { 1, 0 }, { 0, 0 }, { 5, 5 }, { 0, 0 }, { 0, 3 }, { 0, 0 } };
        var model = Linear.Of(Shape.Vector(6), 2, (j, k) => weights[j, k]);

        double[] moved = Reliance.Movement(model, [new float[6], Enumerable.Repeat(1f, 6).ToArray()], 3);

        Assert.Equal(3, moved[1] / moved[0], 1e-5);
        Assert.Equal(0, moved[2], 1e-5);
    }

    [Fact]
    public void FittedModelsRelyOnTheElectrodesThatCarryTheClasses()
    {
        Evaluation evaluation = new CrossValidation(Synthetic.Tasks().Study("auto")).Run(new Work());

        ValueRange[] shares = Reliance.Of(
            [.. evaluation.Folds.Select(fold => (fold.FitResult.Model.Pipeline, fold.Outer.Set, fold.Outer.Fold.Test))], new Work());

        Assert.Equal(1, shares.Sum(share => share.Mean), 1e-9);
        Assert.Equal(["C3", "Fz"], shares.OrderByDescending(share => share.Mean).Take(2).Select(share => share.Name).Order());
    }

    [Fact]
    public void AveragesRecoverAPlantedResponse()
    {
        Dataset stimuli = Synthetic.Stimuli(
            2, 60, 2, (label, t, channel) => label == 1 && channel == 3 ? 10 * Synthetic.Bump(t, 0.3, 0.03) : 0);

        var averages = new EvokedAverages(stimuli.Study("erp-fusion").Set);

        double[] wave = averages.Wave(1, 3);
        Assert.Equal(0.3, averages.Times[wave.IndexOfMax(value => value)], 0.035);
        Assert.Equal(10, wave.Max(), 2.0);
        Assert.Equal(3, Enumerable.Range(0, 4).IndexOfMax(averages.Contrast));
    }

    [Fact]
    public void GroupTestsAreCorrectedForTheirNumberAndSkipGroupsOfOne()
    {
        var features = new GroupFeatures(["same", "apart"], [[[1, 1], [2, 2], [3, 3]], [[1, 11], [2, 12], [3, 13]], [[0, 0]]]);

        GroupTest[] tests = features.Tests();

        Assert.Equal([1, 0], tests.Select(test => test.Feature));
        Assert.Equal(-10 / Math.Sqrt(2.0 / 3), tests[0].Pairs[0].T, 1e-9);
        Assert.Equal(150, tests[0].F, 1e-9);
        Assert.Equal(2 * Statistics.Welch([1, 2, 3], [11, 12, 13]).P, tests[0].Pairs[0].P, 1e-12);
        Assert.Equal(1, tests[1].P);
    }

    [Fact]
    public void GroupFeaturesAreOneUnscaledMeanPerPerson()
    {
        const string Recipe = """{ "features": [{ "type": "log-power" }, { "type": "standardise" }], "classifier": { "type": "lda" } }""";

        var features = GroupFeatures.Of(Synthetic.Cohort(6).Study(Recipe), new Work());

        Assert.False(features.AreBandPowers);
        Assert.Equal([3, 3], features.ByGroup.Select(group => group.Length));
        Assert.Equal(["C3 log power", "Fz log power"], features.Tests().Take(2).Select(test => features.Names[test.Feature]).Order());

        // A sine of amplitude 12 has power 72, and the noise in the band adds about 15.
        Assert.Equal(Math.Log(72 + 15), features.Values(0, 0).Average(), 0.15);
    }

    [Fact]
    public void FeaturesThatWereFittedToTheLabelsAreNeverTestedAgainstThem()
    {
        Dataset runs = Synthetic.Stimuli(6, 12, 1, (_, _, _) => 0);
        Dataset cohort = new("cohort", [.. runs.Entries.Select((entry, p) => entry with { Subject = $"p{p}", Label = $"g{p % 2}" })]);

        Assert.True(GroupFeatures.Of(cohort.Study("xdawn"), new Work()).AreBandPowers);
    }

    [Fact]
    public void ANetworkIsTheGroupsMeanOfEachDirectedPair() => Assert.Equal(
        [new CausalLink("F", "L", 2), new CausalLink("L", "F", 6)],
        new GroupFeatures(["F→L", "L→F", "Cz power"], [[[1, 5, 9], [3, 7, 9]]]).Network(0));

    [Fact]
    public void FindingsArePooledByTitleAndName()
    {
        var pooled = new PooledFindings(
        [
            new Shares("Weights", ["a", "b"], [0.25, 0.75]), new Choice("C", "10"), new Choice("C", "1"),
            new Shares("Weights", ["b", "a"], [0.25, 0.75]), new Choice("C", "1"), new SearchTrace("Done at once", "gap", [0]),
        ]);

        Assert.Equal(new ValueRange("a", 0.5, 0.25, 0.75), Assert.Single(pooled.Shares).Values[0]);
        Assert.Equal([new("1", 2), new("10", 1)], Assert.Single(pooled.Choices).Values);
        Assert.Empty(pooled.Traces);
        Assert.Equal("EEG 10", Layout.ElectrodeOf("EEG 10 theta", ["EEG", "EEG 1", "EEG 10"]));
    }
}
