using System.ComponentModel.DataAnnotations;
using Edge.Core;
using Edge.Core.Features;
using Edge.Training.Pipelines;

namespace Edge.Training.Steps;

/// <summary>Runs the same steps on each band of a filter bank, and joins the results, a group per band.</summary>
[Named("each-band")]
internal sealed class EachBandStep : Step
{
    public required Step[] Steps { get; init; }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        Flow[] branches = [.. flow.Layout.Groups.Select((_, band) => BandStep.Pick(flow.Branch(), band).Through(Steps, context))];
        Array.ForEach(branches, branch => branch.Expect(DataKind.Features, this, context));
        return flow.Join(branches, [.. flow.Layout.Groups.Select(band => band.Name)]);
    }
}

/// <summary>Keeps some bands of a filter bank: from one to another, counted from 1.</summary>
[Named("bands")]
internal sealed class BandStep : Step
{
    [Range(1, 16)]
    public int From { get; init; } = 1;

    [Range(1, 16)]
    public int To { get; init; } = 16;

    public static Flow Pick(Flow flow, int first, int? last = null)
    {
        var bands = flow.Layout.Groups[first..((last ?? first) + 1)];
        int start = bands[0].Start;
        int end = bands[^1].End;
        Layout layout = flow.Layout with
        {
            Names = flow.Layout.Names[start..end],
            Groups = [.. bands.Select(band => (band.Name, band.Start - start, band.End - start))],
        };
        return end - start == flow.Shape.Columns
            ? flow
            : flow.Then((start, end), new Crop(flow.Shape, (0, flow.Shape.Rows), (start, end)), layout);
    }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int last = Math.Min(To, flow.Layout.Groups.Length) - 1;
        return Pick(flow, Math.Min(From - 1, last), last);
    }
}

/// <summary>Adds neighbouring bands of a filter bank into wider ones.</summary>
[Named("mix-bands")]
internal sealed class MixBandsStep : Step
{
    /// <summary>For each new band, its first and last old one, counted from 1.</summary>
    [Range(1, 16)]
    public int[][] Mixes { get; init; } = [[1, 16]];

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        var bands = flow.Layout.Groups;
        int channels = bands[0].End;
        (int First, int Last)[] mixes = [.. Mixes.Select(mix => (Index(mix.Min()), Index(mix.Max())))];
        string[] names = [.. mixes.Select(mix => mix.First == mix.Last ? bands[mix.First].Name : Span(mix))];
        Layout layout = flow.Layout with
        {
            Names = [.. names.SelectMany(band => flow.Layout.Names[..channels].Select(column => $"{column.Split(' ')[0]} {band}"))],
            Groups = [.. names.Select((name, m) => (name, m * channels, (m + 1) * channels))],
        };
        var mixer = new MixBands(flow.Shape, channels, [.. mixes.Select(mix => (mix.First, mix.Last + 1))]);
        return flow.Then(string.Join(' ', mixes), mixer, layout);

        int Index(int band) => Math.Min(band, bands.Length) - 1;

        string Span((int First, int Last) mix) => $"{bands[mix.First].Name.Split('–')[0]}–{bands[mix.Last].Name.Split('–')[^1]}";
    }
}

/// <summary>The signal's "recentredBands", which are there only with --recentre.</summary>
[Named("recentred")]
internal sealed class RecentredStep : Step
{
    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int first = context.Set.FrontEnd.Recentre?.FirstBand ?? throw new CannotLearnException("'recentred' needs --recentre");
        return flow.Shape == context.Set.FrontEnd.Window
            ? BandStep.Pick(flow, first, flow.Layout.Groups.Length - 1)
            : throw new InputException(context.Recipe, "'recentred' needs the whole signal", "Put it first in a member.");
    }
}

/// <summary>Runs several lists of steps on the same input, and joins the results, a group per list.</summary>
[Named("join")]
internal sealed class JoinStep : Step
{
    public required Step[][] Branches { get; init; }

    public override Flow Fit(Flow flow, FitContext context)
    {
        Flow[] branches = [.. Branches.Select(steps => flow.Branch().Through(steps, context))];
        Array.ForEach(branches, branch => branch.Expect(DataKind.Features, this, context));
        return flow.Join(branches, [.. Branches.Select(steps => string.Join(" → ", steps.Select(NamedAttribute.Of)))]);
    }
}
