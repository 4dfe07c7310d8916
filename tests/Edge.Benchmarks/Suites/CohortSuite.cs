using System.Globalization;
using Edge.Benchmarks.Peers;
using Edge.Recordings;
using Edge.Recordings.Export;
using Edge.Recordings.Formats;

namespace Edge.Benchmarks.Suites;

/// <summary>
/// Time and memory for large resting cohorts. Each person is a mix of two public recordings, repeated, so the scores mean nothing.
/// </summary>
internal static class CohortSuite
{
    private const int Minutes = 5, People = 100, ManyPeople = 1000;

    public static void Run()
    {
        string source = Repository.PublicData("depression");
        string[][] rows = [.. File.ReadLines(Path.Combine(source, "recordings.csv")).Skip(1).Select(line => line.Split(','))];
        using var folder = new TempFolder();
        var random = new Random(1);
        List<string> lines = ["file,subject,session,run,label"];
        Print($"Edge, train, {rows.Length} people of 1 minute", Train(source));
        foreach (int people in (int[])[People, ManyPeople])
        {
            for (int person = lines.Count - 1; person < people; person++)
            {
                string[] row = rows[person % rows.Length];
                string[] other = random.GetItems(Array.FindAll(rows, one => one[4] == row[4]), 1)[0];
                Mix(Path.Combine(source, row[0]), Path.Combine(source, other[0]), folder.PathOf($"{person}.bdf"), random);
                lines.Add(string.Create(CultureInfo.InvariantCulture, $"{person}.bdf,{person},1,1,{row[4]}"));
            }

            string manifest = folder.Write("recordings.csv", string.Join('\n', lines));
            Print($"Edge, train, {people} people of {Minutes} minutes", Train(manifest));
            if (people == People)
            {
                string[] options = ["--pipeline", "bank-tangent", "--split", "subject", "--window", "2", "--hop", "2"];
                Print($"Python, ten folds, {people} people", PythonStack.Script("baseline.py", [manifest, .. options]));
            }
        }

        string[] Train(string dataset) => [Programs.PathOf("edge-trainer"), "train", dataset, "-o", folder.PathOf("model.edge")];
    }

    private static void Print(string what, string[] command)
    {
        var run = Measure.Command(command);
        Console.WriteLine($"{what,-48}{run.Seconds,7:0.0} s{run.Megabytes,7:0} MB");
    }

    /// <summary>The second recording runs backwards from a random place, so that no two people are copies.</summary>
    private static void Mix(string firstPath, string secondPath, string target, Random random)
    {
        using Recording first = RecordingFile.Open(firstPath), second = RecordingFile.Open(secondPath);
        int width = first.Channels.Count, frames = (int)first.Samples, shift = random.Next(frames);
        float[] own = new float[frames * width], other = new float[own.Length], mixed = new float[Minutes * own.Length];
        first.Read(0, own);
        second.Read(0, other);
        for (int at = 0; at < mixed.Length; at++)
        {
            int backwards = frames - 1 - (((at / width) + shift) % frames);
            mixed[at] = 0.7f * (own[at % own.Length] + other[(backwards * width) + (at % width)]);
        }

        BdfExport.Write(new MemoryRecording(target, first.Rate, [.. first.Channels], mixed, []), target);
    }
}
