using System.Text.Json;
using Edge.Console.Signals;

namespace Edge.Console.Tests.Parts;

public sealed class RunJudgeTests
{
    [Theory]
    [InlineData("lead-off", "", 100, true, "O1 was detached for 100 % of the run.")]
    [InlineData("flat", "", 20, true, "O1 was flat for 20 % of the run.")]
    [InlineData("lead-off", "", 5, false, "O1 was detached for 5 % of the run.")]
    [InlineData("lead-off", "lead-off", 50, true, "The bias clip was loose for 50 % of the run.")]
    [InlineData("reference-off", "reference-off", 50, true, "The reference clip was loose for 50 % of the run.")]
    [InlineData("muscle", "blink", 90, true, "The signal showed movement or muscle for 90 % of the run.")]
    [InlineData("blink", "blink", 25, false, "")]
    [InlineData("mains", "mains", 100, false, "")]
    [InlineData("gap", "gap", 50, false, "")]
    public void ARunIsJudgedByWhatWasWrongAndForHowLong(string atO1, string atO2, int percent, bool isBad, string problem)
    {
        var judge = new RunJudge();
        for (int report = 0; report < 100; report++)
        {
            judge.Add(report < percent ? Quality(atO1, atO2) : Quality("", ""));
        }

        SignalVerdict verdict = judge.Verdict(lostShare: 0.002);

        Assert.Equal((isBad, problem), (verdict.IsBad, string.Join(' ', verdict.Problems)));
    }

    [Fact]
    public void ManyLostSamplesSpoilARun() => Assert.True(new RunJudge().Verdict(lostShare: 0.3).IsBad);

    private static JsonElement Quality(string atO1, string atO2) =>
        JsonElement.Parse($$"""{ "channels": [{ "name": "O1", "faults": ["{{atO1}}"] }, { "name": "O2", "faults": ["{{atO2}}"] }] }""");
}
