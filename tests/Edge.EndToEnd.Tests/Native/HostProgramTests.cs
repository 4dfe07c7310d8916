namespace Edge.EndToEnd.Tests.Native;

/// <summary>libedge.so and edge.py as guests in another program.</summary>
public sealed class HostProgramTests(UnpackedPackage package) : IClassFixture<UnpackedPackage>
{
    private const string Prelude = """
        import signal, sys, numpy, edge
        model = edge.Model(sys.argv[1])
        frames = numpy.random.default_rng(1).normal(0, 10, (2500, len(model.channels)))

        def decoder():
            return edge.Decoder(model, model.channels, 250)

        """;

    private static readonly string Tangent = Repository.PathOf("tests/Edge.EndToEnd.Tests/Golden/v1/tangent.edge");

    [Fact]
    public void AHostKeepsItsSignalsAndMayForkBeforeItsFirstCall()
    {
        package.Compile(Repository.PathOf("tests/Edge.EndToEnd.Tests/Native/neighbour.c"), "neighbour");

        Assert.Equal("done\n", package.Run("", package.PathOf("neighbour"), Tangent).Succeeded().Output);
    }

    [Fact]
    public void PythonTakesArraysAndChunksAndExplainsAWrongShape()
    {
        string[] lines = Python("""
            expected = decoder().push(frames.ravel().tolist())
            shapes = [frames, frames.astype("float32"), numpy.asfortranarray(frames), frames.ravel(), frames.tolist(), list(frames)]
            print(len(expected) > 0, all(decoder().push(shape) == expected for shape in shapes), decoder().push([]))
            for wrong in [frames.T, frames.T.tolist(), frames[None], (frames.tolist(), [0.0] * 2500), frames.ravel()[1:]]:
                try:
                    decoder().push(wrong)
                except ValueError as error:
                    print(error)
            """);

        Assert.Equal("True True []", lines[0]);
        Assert.Equal(6, lines.Length);
        Assert.All(lines[1..5], line => Assert.Contains("one row for each frame", line, StringComparison.Ordinal));
        Assert.Contains("not whole frames", lines[5], StringComparison.Ordinal);
    }

    /// <summary>The timer counts processor time, nearly all of which is spent inside the library or its callback.</summary>
    [Fact]
    public void CtrlCDuringAPushReachesTheProgram()
    {
        string[] lines = Python("""
            signal.signal(signal.SIGVTALRM, signal.default_int_handler)
            running, caught = decoder(), 0
            for _ in range(20):
                try:
                    signal.setitimer(signal.ITIMER_VIRTUAL, 0.005)
                    while signal.getitimer(signal.ITIMER_VIRTUAL)[0]:
                        running.push(frames)
                    running.push(frames)
                except KeyboardInterrupt:
                    caught += 1
            print(caught, len(running.push(frames)) > 0)
            """);

        Assert.Equal(["20 True"], lines);
    }

    private string[] Python(string script)
    {
        Outcome outcome = package.Run(Prelude + script, "/usr/bin/python3", "-", Tangent).Succeeded();
        Assert.Empty(outcome.Error);
        return outcome.Output.TrimEnd().Split('\n');
    }
}
