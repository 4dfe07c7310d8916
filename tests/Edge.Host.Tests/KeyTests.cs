using System.Globalization;
using System.Text.RegularExpressions;
using Edge.Host.Outputs;

namespace Edge.Host.Tests;

/// <summary>What needs no input device. The kernel tests read the presses back from a real one.</summary>
public sealed class KeyTests : HostTest
{
    [Fact]
    public void EachKeyHasTheCodeOfLinuxsOwnHeader()
    {
        string header = File.ReadAllText("/usr/include/linux/input-event-codes.h");
        Assert.All(KeyNames.Codes, code =>
        {
            string definition = string.Create(CultureInfo.InvariantCulture, $@"#define (KEY_\w+)\s+{code}\s");
            string name = Regex.Match(header, definition).Groups[1].Value;
            Assert.Equal([code], KeyNames.Parse("--key", name is "KEY_LEFTCTRL" or "KEY_LEFTSHIFT" or "KEY_LEFTALT" or "KEY_LEFTMETA"
                ? name["KEY_LEFT".Length..]
                : name));
        });
        Assert.Equal([29, 46], KeyNames.Parse("--key", "Ctrl + c"));
    }

    [Theory]
    [InlineData("eyes-open=power", "'power' is not a key")]
    [InlineData("eyes-open=ctrl+", "'' is not a key")]
    [InlineData("blinking=a", "has no class 'blinking', which --key names")]
    [InlineData("eyes-closed=b", "'eyes-closed' is given twice")]
    [InlineData("space", "is not a pair")]
    public void AKeyThatCannotBePressedIsRefusedBeforeAnyDeviceIsMade(string binding, string cause)
    {
        Outcome outcome = Programs.Host("run", "--model", Eyes, "--board", "simulated", "--key", "eyes-closed=a", "--key", binding);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }
}
