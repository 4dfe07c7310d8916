using System.IO.Compression;
using System.Text;
using Edge.Recordings;
using Edge.Training.Datasets;

namespace Edge.Training.Tests.Datasets;

/// <summary>Synthetic files in the layout of Keirn and Aunon's set.</summary>
public sealed class KeirnAunonTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("MATLAB")]
    [InlineData("text")]
    [InlineData("gzipped text")]
    public void TrialsBecomeRunsFiveToASessionAndTheNaNTrialIsLeftOut(string form)
    {
        string path = form == "MATLAB"
            ? Repository.PathOf("tests/Edge.Training.Tests/Datasets/keirn-layout.mat")
            : _folder.PathOf("alleegdata");
        if (form != "MATLAB")
        {
            using Stream file = form == "text" ? File.Create(path) : new GZipStream(File.Create(path), CompressionLevel.Fastest);
            file.Write(Text());
        }

        Dataset dataset = DatasetFile.Open(path);
        using Recording trial = dataset.Entries[2].Open();

        Assert.Equal(11, dataset.Entries.Count);
        Assert.Equal(
            ["1 1 1 baseline", "1 1 5 baseline", "1 2 6 baseline", "1 1 1 letter-composing"],
            dataset.Entries.Take(4).Select(entry => $"{entry.Subject} {entry.Session} {entry.Run} {entry.Label}"));
        Assert.Equal(["subject 2, letter-composing, trial 6 is all NaN and was left out."], dataset.Warnings);
        Assert.Equal((250, 40), (trial.Rate, trial.Samples));
        Assert.Equal(
            ["C3", "C4", "P3", "P4", "O1", "O2"],
            trial.Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Name));
        Assert.Equal(Enumerable.Range(0, 7).Select(channel => SmallFiles.Value(channel, 0) + 6), trial.FirstFrame());
    }

    [Fact]
    public void EveryMutationOfTheTextEndsInADatasetOrAClearError() =>
        SmallFiles.AssertSurvivesMutations(_folder.PathOf("alleegdata"), Text());

    private static byte[] Text()
    {
        var text = new StringBuilder();
        foreach ((int index, (int subject, string task, int trial)) in (
            from subject in (int[])[1, 2]
            from task in (string[])["baseline", "letter-composing"]
            from trial in (int[])[1, 5, 6]
            select (subject, task, trial)).Index())
        {
            text.Append("subject ").Append(subject).Append(", ").Append(task).Append(", trial ").Append(trial).Append('\n');
            for (int channel = 0; channel < 7; channel++)
            {
                text.AppendJoin(
                    ' ',
                    Enumerable.Range(0, 40).Select(row => index == 11 ? float.NaN : SmallFiles.Value(channel, row) + trial)).Append('\n');
            }

            text.Append('\n');
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
