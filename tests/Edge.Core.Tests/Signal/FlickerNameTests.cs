using Edge.Core.Signal;

namespace Edge.Core.Tests.Signal;

public class FlickerNameTests
{
    [Theory]
    [InlineData("13Hz", 13.0, null)]
    [InlineData("look 8.57 hz", 8.57, null)]
    [InlineData("7,5Hz", 7.5, null)]
    [InlineData("left-10hz", 10.0, null)]
    [InlineData("10Hz left", 10.0, null)]
    [InlineData("10Hz-90", 10.0, 90.0)]
    [InlineData("8Hz-0", 8.0, 0.0)]
    [InlineData("key 3 8.2Hz-157.5", 8.2, 157.5)]
    [InlineData("10Hz-2024", 10.0, null)]
    public void ANameStatesItsFrequencyAndPhase(string name, double hertz, double? degrees)
    {
        var target = new FlickerTarget(hertz, degrees);

        Assert.Equal(target, FlickerNames.Parse(name));
        Assert.Equal(target, FlickerNames.Parse(FlickerNames.Of(target)));
    }

    [Theory]
    [InlineData("440Hz")]
    [InlineData("1010Hz")]
    [InlineData("2Hz")]
    [InlineData("1.2.5Hz")]
    [InlineData("10Hzx")]
    [InlineData("10kHz")]
    [InlineData("13")]
    [InlineData("Hz")]
    [InlineData("")]
    public void OtherNamesAreNoFlicker(string name) => Assert.Null(FlickerNames.Parse(name));
}
