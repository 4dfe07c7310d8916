using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>
/// Reads samples from delimited text: a headset's own layout if it is one, or else a table with channels in columns or rows.
/// </summary>
internal static class TableReader
{
    // muse-lsl scales a 12-bit code to ±1000 µV.
    private const double MuseRail = 1000;

    public static Recording Read(ReadContext context)
    {
        TableShape shape;
        using (var start = LineReader.Open(context))
        {
            shape = TableShape.Detect(start);
        }

        using var lines = LineReader.Open(context);
        if (Ads1299Codes.IsSdLog(shape))
        {
            return Ads1299Codes.ReadSdLog(context, lines, shape);
        }

        if (shape.Rows.Count == 0)
        {
            throw context.Error(
                "has no rows of numbers, and is in no other format that Edge reads",
                "Export the samples as EDF, BDF, BrainVision, EEGLAB, XDF, MATLAB or CSV.");
        }

        if (OpenBciReader.Matches(shape))
        {
            return OpenBciReader.Read(context, lines, shape);
        }

        if (BrainFlowReader.Matches(shape))
        {
            return BrainFlowReader.Read(context, lines, shape);
        }

        double? rate = shape.Stated(ReadContext.RateKeys);
        if (!Transposition.IsNeeded(context, shape))
        {
            return ReadColumns(context, lines, shape, rate);
        }

        string turned = Transposition.Apply(context, lines, shape);
        using var turnedStart = new LineReader(context, new StringReader(turned));
        using var turnedLines = new LineReader(context, new StringReader(turned));
        return ReadColumns(context, turnedLines, TableShape.Detect(turnedStart), rate);
    }

    private static Recording ReadColumns(ReadContext context, LineReader lines, TableShape shape, double? rate)
    {
        Column[] columns = Columns.Describe(context, shape);
        string[] eeg = [.. columns.Select(column => column.Name.ToUpperInvariant()).Where(ChannelKinds.IsElectrode)];
        bool isMuse = eeg is ["TP9", "AF7", "AF8", "TP10"];
        if (isMuse)
        {
            columns = Array.ConvertAll(
                columns, column => column.Unit == "" && IsMuseInput(column) ? column with { Unit = Units.Microvolts } : column);
        }

        var rows = new SampleRows(context, columns);
        rows.Read(lines, shape.Delimiter, shape.Skipped);
        bool isMuseLsl = isMuse && columns.Any(column => column.Name.Equals("Right AUX", StringComparison.OrdinalIgnoreCase));
        return rows.ToRecording(isMuse ? "Muse CSV" : "CSV", rate, isMuseLsl ? MuseRail : double.PositiveInfinity);
    }

    private static bool IsMuseInput(Column column) =>
        ChannelKinds.IsElectrode(column.Name) || column.Name.Contains("AUX", StringComparison.OrdinalIgnoreCase);
}
