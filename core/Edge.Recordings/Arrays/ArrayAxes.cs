using Edge.Core;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Arrays;

/// <summary>The lengths that other variables or options lead one to expect of an array's dimensions.</summary>
internal sealed record AxisClues(List<int> Channels, List<int> Trials, int Samples);

/// <summary>Settles what each dimension of an array is: from <c>--axes</c>, or else from the clues and the sizes.</summary>
internal static class ArrayAxes
{
    public const string Trials = "trials", Channels = "channels", Samples = "samples", Classes = "classes";

    // With nothing else to go by, a recording has at least this many times more samples than channels.
    private const int ClearRatio = 4;

    // The same for a trial, once its labels have shown which dimension the trials are.
    private const int TrialRatio = 2;

    // A quarter of a second at a common rate. A shorter dimension is the samples only if it is the longest.
    private const int UsualSamples = 64;

    /// <summary>One word for each dimension.</summary>
    /// <param name="context">The file.</param>
    /// <param name="array">The samples.</param>
    /// <param name="clues">What else the file says.</param>
    /// <param name="usual">The order of three dimensions that is customary in this format.</param>
    public static string[] Find(ReadContext context, StoredArray array, AxisClues clues, string[] usual)
    {
        if (context.Options.Axes is { } given)
        {
            return Given(context, array, given);
        }

        List<string[]> orders = Orders(array.Dimensions);
        int Size(string[] order, string axis) => Length(array, order, axis);
        void Prefer(Predicate<string[]> test) => orders = orders.FindAll(test) is [_, ..] fitting ? fitting : orders;
        if (context.Options.ChannelsInRows is bool inRows)
        {
            Prefer(order => order[inRows ? 0 : 1] == Channels);
        }

        Prefer(order => Size(order, Channels) <= Limits.Channels);
        Prefer(order => clues.Channels.Contains(Size(order, Channels)));
        Prefer(order => Size(order, Trials) > 1 && clues.Trials.Contains(Size(order, Trials)));
        Prefer(order => Size(order, Samples) == clues.Samples);
        bool knowsTrials = array.Dimensions.Length > 2 && orders.TrueForAll(order => Size(order, Trials) == Size(orders[0], Trials));
        int ratio = knowsTrials ? TrialRatio : ClearRatio;
        bool IsLongest(string[] order) => Array.TrueForAll(array.Dimensions, size => size <= Size(order, Samples));
        bool IsPlausible(string[] order) => Size(order, Samples) >= (long)ratio * Size(order, Channels)
            && (IsLongest(order) || Size(order, Samples) >= UsualSamples);
        Prefer(IsPlausible);
        Prefer(order => order.SequenceEqual(usual) && IsPlausible(order));

        // --channels-in speaks of the first two dimensions, so it leaves the third to the trials.
        Prefer(order => context.Options.ChannelsInRows is not null && order is [_, _, Trials]);
        Prefer(order => IsLongest(order) && IsPlausible(order));
        return orders is [string[] only] ? only : throw Unclear(context, array, orders);
    }

    /// <summary>The length of the dimensions that go by one word, together; 1 if there is none.</summary>
    public static int Length(StoredArray array, string[] axes, string axis)
    {
        int length = 1;
        for (int i = 0; i < axes.Length; i++)
        {
            length *= axes[i] == axis ? array.Dimensions[i] : 1;
        }

        return length;
    }

    // Every way to place the channels and the samples, with the trials in what is left. None for four true dimensions.
    private static List<string[]> Orders(int[] sizes)
    {
        List<string[]> orders = [];
        for (int channels = 0; channels < sizes.Length; channels++)
        {
            for (int samples = 0; samples < sizes.Length; samples++)
            {
                string[] order = Array.ConvertAll(sizes, _ => Trials);
                order[channels] = Channels;
                order[samples] = Samples;
                bool isPadding = sizes.Length > 3 && sizes[channels] == 1;
                if (channels != samples && !isPadding && order.Where((axis, i) => axis == Trials && sizes[i] > 1).Count() <= 1)
                {
                    orders.Add(order);
                }
            }
        }

        return orders;
    }

    private static string[] Given(ReadContext context, StoredArray array, IReadOnlyList<string> words)
    {
        string[] axes = [.. words.Select(AxisOf)];
        if (axes.Count(axis => axis == Samples) != 1 || axes.Count(axis => axis == Channels) > 1 || axes.Count(axis => axis == Classes) > 1)
        {
            throw new InputException(
                "--axes", "must name the samples once, and the channels and classes at most once", Example(axes.Length));
        }

        // MATLAB drops last dimensions of length one, and gives a vector two.
        int[] sizes = array.Dimensions;
        if (axes.Length >= sizes.Length && Array.IndexOf(axes, Samples) < sizes.Length)
        {
            return axes[..sizes.Length];
        }

        int next = 0;
        return Array.FindAll(sizes, size => size > 1).Length == axes.Length
            ? Array.ConvertAll(sizes, size => size > 1 ? axes[next++] : Trials)
            : throw context.Error(
                $"its {array.Size} matrix has {sizes.Length} dimensions, but --axes names {axes.Length}",
                Example(sizes.Length),
                new NeededOption("--axes"));
    }

    private static string AxisOf(string word) => word.ToLowerInvariant().TrimEnd('s') switch
    {
        "trial" or "epoch" or "block" or "run" or "repetition" or "repeat" => Trials,
        "channel" or "chan" or "electrode" => Channels,
        "sample" or "time" or "timepoint" or "point" => Samples,
        "classe" or "cla" or "target" or "label" or "condition" or "frequency" or "frequencie" => Classes,
        _ => throw new InputException("--axes", $"{ReadContext.Quote(word)} is no dimension", "Use trials, channels, samples or classes."),
    };

    private static string Example(int dimensions) => "Name each dimension in order, as in --axes " + dimensions switch
    {
        <= 2 => "channels,samples.",
        3 => "trials,channels,samples.",
        _ => "classes,channels,samples,trials.",
    };

    private static InputException Unclear(ReadContext context, StoredArray array, List<string[]> orders) => array.Dimensions.Length == 2
        ? context.Error(
            $"its {array.Size} matrix does not show which way the channels lie",
            "Give --channels-in rows or --channels-in columns.",
            new NeededOption("--channels-in", "rows", "columns"))
        : context.Error(
            $"its {array.Size} matrix does not show what its {array.Dimensions.Length} dimensions are",
            Example(array.Dimensions.Length),
            new NeededOption("--axes", [.. orders.ConvertAll(order => string.Join(',', order))]));
}
