using Edge.Recordings.Headsets;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>
/// Reads samples from delimited text: a headset's own layout if it is one, or else a table with channels in columns or rows.
/// </summary>
internal static class TableReader
{
    // Emotiv's titles say "sampling:128" and "sampling rate:eeg_128".
    private static readonly string[] RateTitles = [.. ReadContext.RateKeys, "sampling", "samplingrateeeg"];

    public static Recording ReadText(ReadContext context) => Read(context, () => LineReader.Open(context), "CSV");

    public static Recording ReadWorkbook(ReadContext context)
    {
        List<string> sheet = Workbook.ReadSamples(context);
        return Read(context, () => new LineReader(context, new JoinedLines(sheet)), "Excel");
    }

    /// <summary>Reads a table that is known to have a sample on each line.</summary>
    /// <param name="context">The file.</param>
    /// <param name="open">Its lines, from the start.</param>
    /// <param name="format">What to call it, unless it is a known headset's.</param>
    public static Recording ReadRows(ReadContext context, Func<LineReader> open, string format) =>
        ReadRows(context, open, format, TableShape.Detect(open), rate: null);

    private static Recording Read(ReadContext context, Func<LineReader> open, string format)
    {
        var shape = TableShape.Detect(open);
        if (Ads1299Codes.IsSdLog(shape))
        {
            using LineReader log = open();
            return Ads1299Codes.ReadSdLog(context, log, shape);
        }

        if (shape.Rows.Count == 0)
        {
            throw context.Error(
                "has no rows of numbers, and is in no other format that Edge reads",
                "Export the samples as EDF, BDF, BrainVision, EEGLAB, FIF, GDF, XDF, MATLAB, NumPy or CSV.");
        }

        double? rate = shape.Stated(RateTitles);
        bool isOpenBci = OpenBciReader.Matches(shape);
        if (!isOpenBci || context.Options.ChannelsInRows == false)
        {
            context.Use(ReadFlag.ChannelsIn);
        }

        if (!isOpenBci && Transposition.IsNeeded(context, shape))
        {
            using LineReader original = open();
            string turned = Transposition.Apply(context, original, shape);
            open = () => new LineReader(context, new StringReader(turned));
            shape = TableShape.Detect(open);
        }

        if (!isOpenBci)
        {
            return ReadRows(context, open, format, shape, rate);
        }

        using LineReader lines = open();
        return OpenBciReader.Read(context, lines, shape);
    }

    private static Recording ReadRows(ReadContext context, Func<LineReader> open, string format, TableShape shape, double? rate)
    {
        using LineReader lines = open();
        if (LayoutReader.Find(context, shape, open) is { } board)
        {
            return LayoutReader.Read(context, lines, shape, board);
        }

        var headset = Headset.Of(Array.ConvertAll(shape.Header ?? [], heading => Headings.Split(heading).Name));
        var rows = new SampleRows(context, Columns.Describe(context, shape, headset));
        rows.Read(lines, shape.Delimiter, shape.Skipped);
        return rows.ToRecording(headset.Format ?? format, rate ?? context.Options.Rate ?? headset.Rate, headset.Rail);
    }
}
