using Edge.Core.Decisions;
using Edge.Core.Models;

namespace Edge.EndToEnd.Tests;

public class ModelBenchmarkTests
{
    [Theory]
    [InlineData("recipes/rhythms.edge")]
    [InlineData("recipes/evoked.edge")]
    [InlineData("flicker/templates.edge")]
    public void ItTimesThePipelineOfAModelThatRefusesNoise(string name)
    {
        Model model = Model.Load(Repository.PathOf($"tests/Edge.EndToEnd.Tests/Golden/v2-1.2/{name}"));

        Assert.NotNull(model.FrontEnd.Limits.Familiar);
        Assert.Equal(0, ModelBenchmark.Run(model).Refused);
    }
}
