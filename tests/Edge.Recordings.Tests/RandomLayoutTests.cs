using CsCheck;
using Edge.Core;

namespace Edge.Recordings.Tests;

public sealed class RandomLayoutTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AnyLayoutReadsBackRightOrIsRefusedWithItsCause() => Property.Check(Gen.Int[0, int.MaxValue], Check, cases: 60);

    private void Check(int seed)
    {
        var layout = new RandomLayout(seed);
        string path = _folder.Write("table", layout.Text);
        if (!layout.HasRate)
        {
            Synthetic.AssertRefused("does not state its sample rate", () => Formats.RecordingFile.Open(path));
            return;
        }

        try
        {
            using Recording recording = Formats.RecordingFile.Open(path);
            IEnumerable<float> eeg =
                recording.All().Where((_, i) => recording.Channels[i % recording.Channels.Count].Kind == ChannelKind.Eeg);
            Assert.Equal((layout.Rate, layout.Segments, layout.Events), (recording.Rate, recording.SegmentText(), recording.EventText()));
            Assert.True(layout.Signal.SequenceEqual(eeg), $"The EEG differs. It is taken from {string.Join(", ", recording.EegNames())}.");
        }
        catch (InputException refusal) when (refusal.Message.Contains("looks like a BrainFlow file", StringComparison.Ordinal))
        {
            // A counter, then unnamed columns and a Unix time, could be any board's. Then the names tell which columns are EEG.
            Assert.Matches(@"(?m)^0[,;\t]", layout.Text);
        }
    }
}
