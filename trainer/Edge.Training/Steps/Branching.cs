using System.ComponentModel.DataAnnotations;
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
        (int start, int end) = (bands[0].Start, bands[^1].End);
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
