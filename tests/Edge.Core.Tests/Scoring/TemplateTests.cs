using CsCheck;
using Edge.Core.Features;
using Edge.Core.Scoring;
using Edge.Core.Stages;

namespace Edge.Core.Tests.Scoring;

public class TemplateTests
{
    private static readonly Reference Vectors = new("Edge.Core.Tests", "templates");

    [Fact]
    public void TheDelayFilterMatchesSciPy() => Close.All(
        Vectors["filtered"], Apply(new DelayFilter(new Shape(66, 5), 2, Vectors.Floats("weights")), Vectors.Floats("input")), 1e-5);

    [Theory]
    [InlineData("whole", 30)]
    [InlineData("early", 20)]
    [InlineData("early", 27)]
    public void LogOddsMatchSciPysLikelihoodsUpToTheLastLook(string expected, int rows)
    {
        sbyte[] levels = [.. Vectors["levels"].Select(level => (sbyte)level)];
        var set = new TemplateSet(Vectors.Floats("radians"), Vectors.Floats("shared"), 5, 1f / 512, levels);
        float[] trial = Vectors.Floats("trial");
        trial.AsSpan(rows * 5).Clear();

        Close.All(Vectors[expected], Apply(new FlickerTemplates(new Shape(30, 5), set, 0.7f, looks: 3, lookRows: 10), trial), 1e-4);
    }

    [Fact]
    public void AFilterGivesTheSameRowsWhetherOrNotTheLaterOnesHaveCome() => Property.Check(
        Gen.Select(Gen.Int[1, 11], Gen.Int[1, 3], Gen.Int[0, 5], Gen.Int[0, 9], Gen.Int[50, 70]),
        one =>
        {
            (int channels, int step, int delays, int missing, int rows) = one;
            var random = new Random(rows);
            float[] weights = Noise((delays + 1) * channels * channels), input = Noise((rows + 30) * channels);
            var filter = new DelayFilter(new Shape(rows + 30, channels), step, weights);
            float[] expected = Apply(filter, input);
            expected.AsSpan(^(missing * channels)..).Clear();
            input.AsSpan(^(missing * step * channels)..).Clear();

            Assert.Equal(expected, Apply(filter, input));

            float[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        });

    /// <summary>The scratch memory starts spoilt, so a stage that reads what it did not write fails.</summary>
    private static float[] Apply(Stage stage, float[] input)
    {
        float[] output = new float[stage.Output.Length];
        stage.Apply(input, output, Enumerable.Repeat(float.NaN, stage.Scratch).ToArray());
        return output;
    }
}
