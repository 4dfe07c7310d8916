using Edge.Hardware.Boards;
using Edge.Hardware.Checks;
using Edge.Simulation.Chips;
using Gen = CsCheck.Gen;

namespace Edge.Hardware.Tests;

public sealed class CheckTests
{
    private static readonly double[] Resistors = [5, 10, 22, 47, 51, 100, 150, 200];

    [Theory]
    [InlineData("pieeg", 250, 24)]
    [InlineData("pieeg", 250, 1)]
    [InlineData("pieeg-16", 500, 12)]
    [InlineData("daisy-16", 1000, 6)]
    [InlineData("ads1299-4", 16_000, 24)]
    public void AHealthyBoardPassesEveryCheck(string board, int rate, int gain)
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.Find(board)! with { Rate = rate, Gains = [gain] }, ["clock:+2.5%"]);
        List<Check> checks = SelfTest.OfChips(link);

        Assert.Equal(
            ["chip-id", "registers", "data-ready", "test-signal", "noise", "sample-rate", "lost-samples", "offset"],
            checks.Select(check => check.Name));
        Assert.All(checks, check => Assert.True(check.Fix is null, check.Detail));
        Assert.Empty(link.Violations.Kinds);
    }

    [Theory]
    [InlineData("miso-low", "chip-id", "MISO")]
    [InlineData("dropout", "data-ready", "DRDY")]
    [InlineData("gain-error:C4", "test-signal", "on C4")]
    [InlineData("noise:P3", "noise", "on P3")]
    [InlineData("clock:-4%", "sample-rate", "240.00 Hz")]
    [InlineData("late-read@0s/100ms", "lost-samples", "real-time priority")]
    [InlineData("dropout@1s+12ms", "lost-samples", "3 of 1024, so 49 % of 2 s windows")]
    public void AFailureNamesItsCheckAndItsCause(string fault, string name, string words)
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg, [fault]);
        Check failed = Assert.Single(SelfTest.OfChips(link), check => !check.Passed);

        Assert.Equal(name, failed.Name);
        Assert.Contains(words, failed.Detail + failed.Fix, StringComparison.Ordinal);
    }

    [Fact]
    public void LossesThatAreBridgedCostNoWindow()
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg, ["lost-edge@0s/480ms"]);
        Check losses = SelfTest.OfChips(link).Single(check => check.Name == "lost-samples");

        Assert.True(losses.Passed);
        Assert.Contains("so 0 % of 2 s windows would be lost (100 % with a model from Edge 1.0", losses.Detail, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(24, "offset:C3=130mV", null)]
    [InlineData(24, "offset:C3=145mV", "Use --gain 12")]
    [InlineData(24, "near-rail:C3", "Use --gain 12")]
    [InlineData(24, "offset:C3=-400mV", "Use --gain 8")]
    [InlineData(12, "offset:C3=145mV", null)]
    [InlineData(24, "rail:C3", "No gain holds")]
    [InlineData(24, "lead-off", null)]
    public void AnOffsetNearTheRailIsAWarningThatNamesTheGain(int gain, string fault, string? fix)
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg with { Gains = [gain] }, [fault]);
        Check offset = OffsetCheck.Run(link);

        Assert.Equal((true, fix is not null), (offset.Passed, offset.IsWarning));
        Assert.StartsWith(fix ?? "", offset.Fix ?? "", StringComparison.Ordinal);
    }

    [Fact]
    public void WritesThatNeverTakeFailTheRegisterCheck()
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg, [.. Enumerable.Repeat("dropped-write", 10)]);
        Assert.Equal(("registers", false), SelfTest.OfChips(link).Select(check => (check.Name, check.Passed)).Last());
    }

    [Theory]
    [InlineData("pieeg", 250, "clock:0%")]
    [InlineData("pieeg", 250, "lost-edge@0s/300ms")]
    [InlineData("pieeg", 2000, "clock:+2.5%")]
    [InlineData("daisy-16", 500, "clock:0%")]
    [InlineData("pieeg-16", 250, "skew:1%")]
    public void ResistorsReadWithinATenth(string board, int rate, string fault)
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.Find(board)! with { Rate = rate }, [fault], Resistors);
        ContactReport report = ImpedanceMeter.Measure(link);

        Assert.Null(report.Withheld);
        Assert.All(report.Contacts, (contact, i) => Assert.InRange(contact.Kiloohms!.Value / Resistors[i % 8], 0.9, 1.1));
        Assert.Equal(["good", "fair", "poor"], [report.Contacts[0].Rating, report.Contacts[2].Rating, report.Contacts[5].Rating]);
        Assert.Empty(link.Violations.Kinds);
    }

    [Fact]
    public void FiveKiloohmsReadWithinATenthUnderMillivoltsOfHum() => Property.Check(
        Gen.Select(Gen.Int[1000, 2100], Gen.OneOf(50, 60), Gen.Double[-0.5, 0.5], Gen.Int[300, 2000]),
        hum =>
        {
            (int microvolts, int nominal, double error, int lossEvery) = hum;
            string[] faults = [$"hum={microvolts}uV,{nominal + error:F3}Hz", $"lost-edge@0s/{lossEvery}ms"];
            using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg, faults, [5]);
            ContactReport report = ImpedanceMeter.Measure(link);

            Assert.Null(report.Withheld);
            Assert.All(report.Contacts, contact => Assert.InRange(contact.Kiloohms!.Value, 4.5, 5.5));
        },
        cases: 20);

    [Fact]
    public void ALooseElectrodeIsOffAndTheOthersAreStillMeasured()
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg, ["lead-off:C3"]);
        Assert.Equal(new Contact("C3", null), Assert.Single(ImpedanceMeter.Measure(link).Contacts, contact => contact.Rating != "good"));
    }

    [Theory]
    [InlineData("bias-off", "bias")]
    [InlineData("reference-off", "reference")]
    [InlineData("near-rail", "reference")]
    [InlineData("loose-reference=2mV/s hum=2mV,50.5Hz lost-edge@0s/400ms", "reference")]
    [InlineData("loose-reference=-4mV/s lead-off:C3", "reference")]
    public void ImpedanceIsWithheldWithoutTheSharedElectrodes(string fault, string named)
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg, fault.Split(' '));
        ContactReport report = ImpedanceMeter.Measure(link);

        Assert.Equal($"{named}-off", report.Fault);
        Assert.Contains(named, report.Withheld, StringComparison.Ordinal);
        Assert.All(report.Contacts, contact => Assert.Null(contact.Kiloohms));
    }
}
