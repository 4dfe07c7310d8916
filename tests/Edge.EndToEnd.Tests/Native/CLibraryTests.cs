using System.Globalization;
using System.Text;
using System.Text.Json;
using Edge.Recordings;
using Edge.Recordings.Export;
using Edge.Recordings.Formats;

namespace Edge.EndToEnd.Tests.Native;

/// <summary>libedge.so, edge.h and edge.py, as the tarball has them.</summary>
public sealed class CLibraryTests(UnpackedPackage package) : IClassFixture<UnpackedPackage>
{
    private const string Python = "/usr/bin/python3";

    private static readonly string Golden = Repository.PathOf("tests/Edge.EndToEnd.Tests/Golden/v1");
    private static readonly string Session = Path.Combine(Golden, "session.bdf"), Tangent = Path.Combine(Golden, "tangent.edge");

    [Theory]
    [InlineData("c")]
    [InlineData("python")]
    public void TheExamplesAgreeWithPredict(string language)
    {
        using Recording session = RecordingFile.Open(Session);
        float[] lost = [.. session.Channels.Select(_ => float.NaN)];
        string frames = string.Concat(Timeline(session).Select(frame => string.Join(',', frame ?? lost) + "\n"));
        string[] arguments = [Tangent, .. Source(session)];
        Outcome example = language == "c"
            ? package.Run(frames, package.PathOf("decide"), arguments)
            : package.Run(frames, Python, ["examples/decide.py", .. arguments]);

        string[] expected =
            [.. Predict(Tangent, Session).Lines("decision").Select(line => $"{Number(line, "time"):0.000} {Text(line, "label") ?? "-"}")];
        Assert.Equal(expected, example.Succeeded().Output.TrimEnd().Split('\n'));
        Assert.Contains(expected, line => !line.EndsWith('-'));
    }

    [Theory]
    [InlineData("wpe-mkl.edge")]
    [InlineData("xdawn.edge")]
    [InlineData("auto-cohort.edge")]
    public void EveryFieldEqualsPredictsAndNothingIsAllocated(string model) => AssertSameAsPredict(Path.Combine(Golden, model), Session);

    [Fact]
    public void GapsAndLostElectrodesGiveWhatPredictGives()
    {
        string model = package.PathOf("spare.edge"), damaged = package.PathOf("damaged.bdf");
        string[] wearer = ["record", "--board", "simulated", "--electrodes", "C3,Pz,O1,O2", "--cues", "eyes-open:5,eyes-closed:5"];
        Programs.Host([.. wearer, "--fast", "--seconds", "60", "-o", package.PathOf("clean.bdf")]).Succeeded();
        Programs.Trainer("train", package.PathOf("clean.bdf"), "--recipe", "lda", "--spare-electrodes", "1", "-o", model).Succeeded();
        using (Recording clean = RecordingFile.Open(package.PathOf("clean.bdf")))
        {
            // C3 goes flat after 20 s, and a second is lost at 40 s.
            float[] values = [.. Frames(clean).SelectMany((frame, row) => row < 5000 ? frame : [0, .. frame[1..]])];
            Segment[] segments = [new(0, 10_000, 0), new(10_000, 5000, 41)];
            Channel[] channels = [.. clean.Channels.Select(channel => new Channel(channel.Name))];
            BdfExport.Write(new MemoryRecording("", 250, channels, values, [], segments), damaged);
        }

        JsonElement[] decisions = AssertSameAsPredict(model, damaged);

        Assert.Contains(decisions, line => Text(line, "without") == "[\"C3\"]");
        Assert.Contains(decisions, line => Text(line, "reason") == "gap");
    }

    [Fact]
    public void CommandsComeWhenPredictGivesThem()
    {
        string model = package.PathOf("flicker.edge"), run = package.PathOf("flicker.bdf");
        Programs.Trainer("train", "--flicker", "13,17", "--channels", "O1,O2", "-o", model).Succeeded();
        string[] wearer = ["record", "--board", "simulated", "--electrodes", "O1,O2", "--cues", "13Hz:8,17Hz:8"];
        Programs.Host([.. wearer, "--fast", "--seconds", "24", "-o", run]).Succeeded();

        Assert.Contains(AssertSameAsPredict(model, run), line => Text(line, "command") is not null);
    }

    [Fact]
    public void MistakesGiveACodeAndAMessage()
    {
        string[] expected =
        [
            "missing model|-2|/no/such.edge", "not a model|-2|model:", "null path|-1|path", "null result|-1|The last argument",
            "null model|-1|model", "wrong electrodes|-3|the signal source: lacks", "null electrode|-1|inputs", "zero rail|-1|rails",
            "no rate|-3|the signal source: its rate", "null callback|-1|callback", "create|0|", "null frames|-1|microvolts",
            "negative skip|-1|frames", "endless skip|-1|frames", "null label|-1|label", "unknown label|1|", "unknown fault|-1|input, fault",
            "unknown input|-1|input, fault", "no cohort|-1|model: it is not a cohort", "model as decoder|-1|decoder", "free model|0|",
            "finish in callback|-4|decoder", "free in callback|-4|decoder", "free|0|", "push after free|-1|decoder",
            "free twice|-1|decoder",
        ];

        string[] lines = package.Run("", package.PathOf("probe"), Tangent).Succeeded().Output.TrimEnd().Split('\n');

        Assert.Equal(expected, lines, (start, line) => line.StartsWith(start, StringComparison.Ordinal));
    }

    [Fact]
    public void PythonGetsFaultsScreeningAndErrors()
    {
        const string Script = """
            import sys, edge
            model = edge.Model(sys.argv[1])
            decoder = edge.Decoder(model, model.channels, 250, rails=[187500] * len(model.channels))
            assert decoder.mark(model.triggers[0], 500) and not decoder.mark("nothing", 500)
            decisions = []
            for frame in range(1500):
                decoder.flag(0)
                decisions += decoder.push([frame % 7] * len(model.channels))
            print(*[(it.status, it.fault, it.fault_channel == model.channels[0], it.event_time) for it in decisions + decoder.skip(9)])
            print(decoder.screen().trials_rejected, decoder.screen().summary)
            try:
                edge.Model("examples/decide.py")
            except edge.EdgeError as error:
                print(error.code, error)
            """;

        string output = package.Run(Script, Python, "-", Path.Combine(Golden, "auto-cohort.edge")).Succeeded().Output;

        Assert.Matches(@"^\('bad-signal', 'lead-off', True, 2.0\)\n1 Inconclusive.*diagnosis.\n-2 examples/decide.py: ", output);
    }

    private static Outcome Predict(string model, string recording) => Programs.Trainer("predict", model, recording, "--json").Succeeded();

    private static string[] Source(Recording recording) =>
        [recording.Rate.ToString(CultureInfo.InvariantCulture), .. recording.Channels.Select(channel => channel.Name)];

    private static float[][] Frames(Recording recording)
    {
        float[] values = new float[recording.Samples * recording.Channels.Count];
        recording.Read(0, values);
        return [.. values.Chunk(recording.Channels.Count)];
    }

    private static string? Text(JsonElement line, string key) =>
        line.TryGetProperty(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value.ToString() : null;

    private static double Number(JsonElement line, string key) => line.TryGetProperty(key, out JsonElement value) ? value.GetDouble() : 0;

    // Every frame in time, with null for a lost one.
    private static float[]?[] Timeline(Recording recording)
    {
        float[][] frames = Frames(recording);
        float[]?[] timeline = new float[(int)Math.Round(recording.Seconds * recording.Rate)][];
        foreach (Segment segment in recording.Segments)
        {
            Array.Copy(frames, segment.Start, timeline, (long)Math.Round(segment.Onset * recording.Rate), segment.Length);
        }

        return timeline;
    }

    // The recording as lines for probe.c.
    private static string Commands(Recording recording)
    {
        var text = new StringBuilder();
        ILookup<int, Marker> markers = recording.Events.ToLookup(marker => (int)Math.Round(marker.Onset * recording.Rate));
        int lost = 0;
        foreach ((int position, float[]? frame) in Timeline(recording).Index())
        {
            text.Append(frame is not null && lost > 0 ? $"skip {lost}\n" : "");
            text.AppendJoin("", markers[position].Select(marker => $"mark {position} {marker.Label}\n"));
            text.Append(frame is null ? "" : $"push {string.Join(' ', frame)}\n");
            lost = frame is null ? lost + 1 : 0;
        }

        return text.ToString();
    }

    private JsonElement[] AssertSameAsPredict(string model, string path)
    {
        using Recording recording = RecordingFile.Open(path);
        Outcome own = package.Run(Commands(recording), package.PathOf("probe"), [model, .. Source(recording)]).Succeeded();
        Outcome predicted = Predict(model, path);
        JsonElement[] expected = [.. predicted.Lines("decision"), .. predicted.Lines("screening")];
        JsonElement[] actual = [.. own.Lines("decision"), .. own.Lines("screening")];

        Assert.NotEmpty(actual);
        Assert.Equal(expected.Length, actual.Length);
        foreach ((JsonElement theirs, JsonElement ours) in expected.Zip(actual))
        {
            string[] texts = Text(ours, "type") == "decision"
                ? ["status", "label", "reason", "event", "without", "command"]
                : ["outcome", "trialsUsed", "summary"];
            Assert.Equal(texts.Select(key => Text(theirs, key)), texts.Select(key => Text(ours, key)));
            Assert.All(["time", "eventTime", "score"], key => Assert.Equal(Number(theirs, key), Number(ours, key), 2e-4));
            if (Text(theirs, "probabilities") is not null)
            {
                JsonElement probabilities = ours.GetProperty("probabilities");
                Assert.All(
                    theirs.GetProperty("probabilities").EnumerateObject(),
                    share => Assert.Equal(share.Value.GetDouble(), Number(probabilities, share.Name), 1e-4));
            }
        }

        Assert.Equal(0, Number(own.Lines("end").Single(), "allocatedBytes"));
        return actual;
    }
}
