using Edge.Core;
using Edge.Recordings;
using Edge.Training.Datasets;

namespace Edge.Training.Tests.Datasets;

internal static class SmallFiles
{
    /// <summary>The synthetic signal of tests/reference/matlab_files.py.</summary>
    public static float Value(int channel, int row) => (((row * (7 + (4 * channel)) % 81) - 40) * 0.5f) + channel;

    public static string Csv(double rate) =>
        "time,C3,C4,Cz\n" + string.Concat(
            Enumerable.Range(0, 200).Select(row => $"{row / rate},{Value(0, row)},{Value(1, row)},{Value(2, row)}\n"));

    public static string[] Describe(this Dataset dataset) =>
        [.. dataset.Entries.Select(entry => $"{Path.GetFileName(entry.Name)} {entry.Subject} {entry.Session} {entry.Run} {entry.Label}")];

    public static float[] FirstFrame(this Recording recording)
    {
        float[] frame = new float[recording.Channels.Count];
        recording.Read(0, frame);
        return frame;
    }

    public static void AssertSurvivesMutations(string path, byte[] original, string? dataset = null)
    {
        for (int seed = 0; seed < 300; seed++)
        {
            File.WriteAllBytes(path, Mutations.Apply(original, seed));
            Exception? failure = Record.Exception(() => DatasetFile.Open(dataset ?? path).Entries[0].Open().Dispose());
            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");
        }
    }
}
