using Edge.Core;
using Edge.Recordings.Markers;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Matlab;

/// <summary>A value of a MATLAB file.</summary>
/// <param name="Path">The expression that gives it: "data.trial{2}".</param>
/// <param name="Key">Its own name, in lower case and without punctuation.</param>
/// <param name="Value">The value.</param>
internal sealed record Variable(string Path, string Key, MatArray Value);

/// <summary>
/// Reads a matrix of samples from a MATLAB file, with the rate and channel names if variables of the usual names hold them.
/// </summary>
internal static class MatrixReader
{
    private const int MinSamples = 16;

    private static readonly string[] NameKeys =
        "channels channelnames chnames channames chanlabels labels label clab electrodes".Split(' ');

    public static Recording Read(ReadContext context, MatArray file)
    {
        context.Use(ReadFlag.Variable | ReadFlag.ChannelsIn);
        List<Variable> variables = [];
        Flatten(file, "", "", variables);
        MatArray matrix = Choose(context, variables);
        int[] size = matrix.Dimensions;
        bool inRows = context.Options.ChannelsInRows ?? size[0] < size[1];
        bool isClear = Math.Max(size[0], size[1]) >= 4 * Math.Min(size[0], size[1]);
        if (size.Length > 3 || (size.Length == 3 && !inRows && context.Options.ChannelsInRows is null)
            || (!isClear && context.Options.ChannelsInRows is null))
        {
            throw context.Error(
                $"its {Size(matrix)} matrix does not show which way the channels lie",
                "Give --channels-in rows or --channels-in columns; a third dimension must be the trials.",
                new NeededOption("--channels-in", "rows", "columns"));
        }

        int channels = size[inRows ? 0 : 1], samples = size[inRows ? 1 : 0], trials = matrix.Count / channels / samples;
        context.CheckSize(channels, (double)samples * trials);
        double? rate = variables.Find(variable => ReadContext.RateKeys.Contains(variable.Key) && variable.Value.Number > 0)?.Value.Number;
        var clock = new RowClock(context.Rate(rate));
        float[] values = matrix.ToFloats();
        for (int trial = 0, each = channels * samples; trial < trials; trial++)
        {
            clock.AddBreak(trial * samples);
            if (!inRows)
            {
                SampleMatrix.Interleave(values.AsSpan(trial * each, each), channels).CopyTo(values, trial * each);
            }
        }

        if (trials > 1)
        {
            context.Warn($"The {Size(matrix)} matrix was read as {trials} trials, a second apart.");
        }

        string[] names = variables.Where(variable => NameKeys.Contains(variable.Key)).Select(variable => Texts(variable.Value))
            .FirstOrDefault(texts => texts.Length == channels && !texts.Contains("")) ?? [.. Enumerable.Repeat("", channels)];
        List<Variable> others = variables.FindAll(variable => variable.Value != matrix);
        List<MarkerSource> sources = MarkerVariables.Read(context, others, clock, samples, trials);
        return new SampleMatrix(Array.ConvertAll(names, name => new StoredChannel(name)), values, samples * trials) { Sources = sources }
            .ToRecording(context, "MATLAB", clock);
    }

    private static string Size(MatArray matrix) => string.Join('×', Array.ConvertAll(matrix.Dimensions, size => $"{size}"));

    private static string[] Texts(MatArray array) =>
        array.Lines.Length > 0 ? array.Lines : Array.ConvertAll(array.Items, item => item.Text);

    private static MatArray Choose(ReadContext context, List<Variable> variables)
    {
        List<Variable> numeric = variables.FindAll(variable => variable.Value is { Format: not null, Count: >= MinSamples });
        List<Variable> matrices = numeric.FindAll(variable => variable.Value.Dimensions is [> 1, > 1, ..]);
        List<Variable> likely = matrices.Count > 0 ? matrices : numeric.FindAll(variable => !MarkerChoice.IsMarkerName(variable.Key));
        string fix = numeric.Count == 0 ? "Save the samples as a real matrix."
            : $"Give --variable one of {ReadContext.Some(likely.Select(variable => $"{variable.Path} ({Size(variable.Value)})"))}.";
        if (context.Options.Variable is { } wanted)
        {
            return numeric.Find(variable => variable.Path == wanted)?.Value
                ?? throw context.Error($"has no matrix {ReadContext.Quote(wanted)}", fix);
        }

        return likely is [Variable only]
            ? only.Value
            : throw context.Error($"holds {likely.Count} matrices that could be the samples", fix, new NeededOption("--variable", [.. likely.Select(v => v.Path)]));
    }

    private static void Flatten(MatArray array, string path, string key, List<Variable> variables)
    {
        variables.Add(new Variable(path, key, array));
        for (int i = 0; i < array.Items.Length && variables.Count < 100_000 && path.Length < 200; i++)
        {
            string field = array.Fields.Length > 0 ? array.Fields[i % array.Fields.Length] : "";
            string child = array switch
            {
                { Fields: [] } => $"{path}{{{i + 1}}}",
                { Count: > 1 } => $"{path}({(i / array.Fields.Length) + 1}).{field}",
                _ => path == "" ? field : $"{path}.{field}",
            };
            Flatten(array.Items[i], child, TextTable.Key(field), variables);
        }
    }
}
