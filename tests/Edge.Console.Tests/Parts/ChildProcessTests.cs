using Edge.Console.Children;

namespace Edge.Console.Tests.Parts;

public sealed class ChildProcessTests
{
    [Fact]
    public async Task AChildThatFallsSilentIsStoppedAndSaidToHaveHung()
    {
        var child = new ChildProcess("sleep", ["600"]) { MaxSilence = TimeSpan.FromMilliseconds(50) };

        ChildExit exit = await child.RunAsync(new TaskCompletionSource().Task).WaitAsync(Wait.Patience);

        Assert.Equal("sleep stopped answering.", exit.Reason);
    }
}
