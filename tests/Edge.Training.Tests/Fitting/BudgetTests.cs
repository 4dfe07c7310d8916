using Edge.Core;
using Edge.Core.Features;
using Edge.Core.Models;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Fitting;

public class BudgetTests
{
    [Theory]
    [InlineData("wpe-mkl", 4000, long.MaxValue)]
    [InlineData("wpe-mkl", long.MaxValue, 29_000)]
    [InlineData("som-msvm2", 5000, long.MaxValue)]
    [InlineData("apen-ifwsvm", 4500, long.MaxValue)]
    public void AModelShrinksToItsBudgetAndKeepsItsAccuracy(string recipe, long bytes, long operations)
    {
        var data = Synthetic.Tasks(classes: 3, seconds: 15, amplitude: 5);
        var whole = TrainedModel.Train(data.Study(recipe), new Work());
        var shrunk = TrainedModel.Train(data.Study(recipe, new StudyOptions { Budget = new Budget(bytes, operations) }), new Work());
        Assert.InRange(shrunk.Model.SupportVectors, 1, whole.Model.SupportVectors - 1);
        Assert.InRange(ModelFile.ToBytes(shrunk.Model).Length, 0, bytes);
        Assert.InRange(shrunk.Model.Pipeline.Operations, 0, operations);
        Assert.InRange(shrunk.Evaluation!.BalancedAccuracy, whole.Evaluation!.BalancedAccuracy - 0.03, 1);
    }

    [Fact]
    public void AnImpossibleBudgetIsRefusedWithWhatIsNeeded() => Assert.Matches(
        @"needs over [\d,]+ bytes",
        Assert.Throws<InputException>(() =>
            TrainedModel.Train(Synthetic.Tasks().Study("tangent", new StudyOptions { Budget = new Budget(500) }), new Work())).Message);

    [Fact]
    public void LinearStagesFoldIntoOneThatGivesTheSameScores()
    {
        ReadOnlyMemory<float>[] values = Synthetic.Points(3, 5, 1);
        var input = Shape.Vector(5);
        Stage Member(int seed) =>
            new Chain(
                input,
                new Scale(input, values[0].ToArray(), values[1].ToArray()),
                Linear.Of(input, 2, (j, k) => Math.Sin(seed + j + (7 * k)), k => seed - k));
        var stage = new Chain(input, new Branches(Member(1), Member(2)), Linear.Of(Shape.Vector(4), 2, (j, k) => Math.Cos(j - k), k => k));
        Close.All(
            Table.Apply(stage, values[2].Span), Table.Apply(Assert.IsType<Linear>(LinearMerger.Simplify(stage)), values[2].Span), 1e-5);
    }

    [Fact]
    public void ALinearKernelKeepsNoSupportVector() =>
        Assert.Equal(0, TrainedModel.Train(Synthetic.Tasks().Study("svm-linear"), new Work()).Model.SupportVectors);
}
