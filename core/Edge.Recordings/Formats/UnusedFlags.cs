using Edge.Recordings.Reading;

namespace Edge.Recordings.Formats;

/// <summary>An option that is given is used or refused, so that nobody believes in one that did nothing.</summary>
internal static class UnusedFlags
{
    public static void Check(ReadContext context, string format)
    {
        ReadOptions options = context.Options;
        void CheckOne(ReadFlag flag, bool isGiven, string name, string purpose)
        {
            if (isGiven && !context.HasUsed(flag))
            {
                Refuse(context, $"is {format}, which has no use for {name}", $"Leave it out; it is for {purpose}.");
            }
        }

        CheckOne(ReadFlag.AdcGain, options.AdcGain is not null, "--adc-gain", "raw ADS1299 codes and the Cyton's files");
        CheckOne(ReadFlag.ChannelsIn, options.ChannelsInRows is not null, "--channels-in", "plain tables and matrices");
        CheckOne(ReadFlag.Axes, options.Axes is not null, "--axes", "MATLAB and NumPy arrays");
        CheckOne(ReadFlag.Variable, options.Variable is not null, "--variable", "MATLAB files, NumPy archives and workbooks");
        CheckOne(ReadFlag.XdfStream, options.XdfStream is not null, "--xdf-stream", "XDF files");
        CheckOne(ReadFlag.BrainFlowBoard, options.BrainFlowBoard is not null, "--brainflow-board", "tables with no header");
        if (options.MarkerColumn is { } wanted && !context.HasUsed(ReadFlag.MarkerColumn))
        {
            Refuse(
                context,
                $"has no column, channel or variable {ReadContext.Quote(wanted)}",
                $"Give --marker-column one of {ReadContext.Some(context.MarkerPlaces.Distinct())}.");
        }
    }

    private static void Refuse(ReadContext context, string cause, string fix)
    {
        if (!context.Options.ToleratesUnused)
        {
            throw context.Error(cause, fix);
        }

        context.Warn($"The file {cause}, so that option was not used.");
    }
}
