namespace Edge.Benchmarks.Suites;

/// <summary>
/// Time and memory at ten times the usual data, made by relabelling the public recordings. The scores mean nothing, and are not shown.
/// </summary>
internal static class ScaleSuite
{
    public static void Run()
    {
        string source = Repository.PublicData("mental-tasks");
        string[][] rows = [.. File.ReadLines(Path.Combine(source, "recordings.csv")).Skip(1).Select(line => line.Split(','))];
        string[] people = [.. rows.Select(row => row[1]).Distinct()];
        using var folder = new TempFolder();
        foreach (int scale in (int[])[1, 10])
        {
            string longer = Manifest("person", rows.Where(row => people.Take(scale).Contains(row[1])).Select(row => (row, "one")));
            string wider = Manifest("people", Enumerable.Range(0, scale).SelectMany(copy => rows.Select(row => (row, $"{row[1]}-{copy}"))));
            foreach (string recipe in (string[])["auto", "svm-rbf", "wpe-mkl", "som-msvm2"])
            {
                Print(
                    $"train {recipe}, one person with {5 * scale} minutes", "train", longer, "--recipe", recipe, "-o",
                    folder.PathOf("model.edge"));
            }

            Print($"evaluate auto, {scale * people.Length} people", "evaluate", wider);
        }

        string Manifest(string name, IEnumerable<(string[] Row, string Subject)> entries) => folder.Write($"{name}.csv",
            "file,subject,session,run,label\n" + string.Concat(
            entries.Select((entry, i) =>
            {
                File.Copy(Path.Combine(source, entry.Row[0]), folder.PathOf($"{name}{i}.edf"), overwrite: true);
                File.SetAttributes(folder.PathOf($"{name}{i}.edf"), FileAttributes.Normal);
                return $"{name}{i}.edf,{entry.Subject},1,{entry.Row[3]},{entry.Row[4]}\n";
            })));
    }

    private static void Print(string what, params string[] arguments)
    {
        var run = Measure.Command([Programs.PathOf("edge-trainer"), .. arguments]);
        Console.WriteLine($"{what,-48}{run.Seconds,7:0.0} s{run.Megabytes,7:0} MB");
    }
}
