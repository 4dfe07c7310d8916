using Edge.Core;
using Edge.Core.Scoring;
using Edge.Training.Pipelines;
using Edge.Training.Steps;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>
/// A linear classifier of left against right, on only that part of tangent features which changes sign in a mirror:
///     x ← (x − x′) / 2,     x′ the features with each electrode and its opposite exchanged.
/// One hand does to one hemisphere what the other does to the other, so the rest is noise. Without it there is half as much to learn.
/// </summary>
[Named("mirrored")]
internal sealed class MirroredClassifier : Classifier
{
    private const int NoImage = -1;

    public required Classifier Classifier { get; init; }

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        if (!SidedNames.HasPair(context.Set.Classes))
        {
            throw new CannotLearnException("no two classes are named left and right");
        }

        int[] images = Images(flow.Layout, context.Set.FrontEnd.Channels);
        Table whole = Mirrored(flow.Table);
        Fitted fitted = Classifier.Fit(
            flow with { Table = whole, ByFold = Array.ConvertAll(flow.ByFold, table => table == flow.Table ? whole : Mirrored(table)) },
            context);
        if (fitted.Stage is not Linear linear)
        {
            throw new InputException(context.Recipe, "'mirrored' needs a linear classifier", "Give it 'logistic' or 'lda'.");
        }

        // The projection is symmetric, so it can act on the weights instead, and costs the device nothing.
        return fitted with
        {
            Stage = Linear.Of(flow.Shape, context.Classes, (j, k) => Part(j, i => linear.Weight(i, k)), k => linear.Biases[k]),
        };

        Table Mirrored(Table table) => new(table.Shape, table.Count, trial =>
        {
            ReadOnlyMemory<float> row = table[trial];
            float[] part = new float[row.Length];
            Func<int, float> value = i => row.Span[i];
            for (int j = 0; j < part.Length; j++)
            {
                part[j] = Part(j, value);
            }

            return part;
        });

        float Part(int feature, Func<int, float> value) =>
            images[feature] == NoImage ? value(feature) : (value(feature) - value(images[feature])) / 2;
    }

    /// <summary>Each feature's mirror image. One that involves an electrode without an opposite has none, and is kept whole.</summary>
    private static int[] Images(Layout layout, string[] channels)
    {
        int[] opposites = Array.ConvertAll(channels, name => Electrodes.Position(name) is (double x, double y)
            ? Array.FindIndex(channels, other => Electrodes.Position(other) == (-x, y))
            : NoImage);
        if (!opposites.Where((opposite, c) => opposite != NoImage && opposite != c).Any())
        {
            throw new CannotLearnException("no two electrodes lie opposite each other, as C3 and C4 do");
        }

        (int Row, int Column)[] entries =
            [.. Enumerable.Range(0, channels.Length).SelectMany(i => Enumerable.Range(i, channels.Length - i).Select(j => (i, j)))];
        if (layout.Groups.Any(group => group.End - group.Start != entries.Length))
        {
            throw new CannotLearnException("'mirrored' needs the tangent features of all electrodes, band by band");
        }

        Dictionary<(int, int), int> positions = entries.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return
        [
            .. from band in layout.Groups
               from entry in entries
               let one = opposites[entry.Row]
               let other = opposites[entry.Column]
               select Math.Min(one, other) == NoImage ? NoImage : band.Start + positions[(Math.Min(one, other), Math.Max(one, other))],
        ];
    }
}
