using System.Globalization;
using System.IO.Compression;
using System.Text;
using Edge.Core;
using Edge.Core.Files;
using Edge.Core.Signal;
using Edge.Recordings.Reading;
using ExcelDataReader;

namespace Edge.Recordings.Tables;

/// <summary>Turns a sheet of an Excel workbook (.xlsx) into lines with tabs between cells, to be read like any other table.</summary>
internal static class Workbook
{
    // A sheet of notes, settings or events has at least this many times fewer cells than the samples.
    private const int Dominance = 10;

    public static bool Matches(IReadOnlyList<ZipArchiveEntry> entries) =>
        entries.Any(entry => entry.FullName.Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase));

    /// <summary>The sheet that <c>--variable</c> names, or else the one that is far larger than the others.</summary>
    public static List<string> ReadSamples(ReadContext context)
    {
        context.Use(ReadFlag.Variable);
        List<Sheet> sheets = ReadSheets(context);
        string? wanted = context.Options.Variable;
        long largest = sheets.Max(sheet => sheet.Cells);
        List<Sheet> likely =
            sheets.FindAll(sheet => wanted is null ? sheet.Cells * Dominance > largest : NameComparer.Same(sheet.Name, wanted));
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (likely is not [Sheet chosen])
        {
            throw context.Error(
                wanted is null ? $"has {likely.Count} sheets that could be the samples" : $"has no sheet {ReadContext.Quote(wanted)}",
                $"Give --variable one of {ReadContext.Some(names)}.",
                new NeededOption("--variable", names));
        }

        if (sheets.Count > 1 && wanted is null)
        {
            context.Warn($"Of {sheets.Count} sheets, {ReadContext.Quote(chosen.Name)} was read. Choose another with --variable.");
        }

        return chosen.Lines;
    }

    /// <summary>The first sheet that is not empty.</summary>
    public static List<string> ReadFirst(ReadContext context) => ReadSheets(context)[0].Lines;

    private static List<Sheet> ReadSheets(ReadContext context) => ZipFiles.Read(context, entries =>
    {
        if (!Matches(entries))
        {
            throw context.Error("is a zip archive", "Unpack it first.");
        }

        entries.ToList().ForEach(ZipFiles.Verify);

        // The library asks for Windows-1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using FileStream file = TextFile.OpenRead(context.Path);
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            return ReadSheets(context, reader);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // The library reports damage with exceptions of every type.
            throw context.Damaged("is an Excel workbook whose sheets cannot be read", failure);
        }
    });

    private static List<Sheet> ReadSheets(ReadContext context, IExcelDataReader reader)
    {
        List<Sheet> sheets = [];
        long claimed = 0, characters = 0;
        do
        {
            claimed += (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
            var sheet = new Sheet(ReadContext.Printable(reader.Name));
            while (claimed <= Limits.SheetCells && characters <= Limits.SheetCharacters && reader.Read())
            {
                string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => TextOf(reader.GetValue(column)))];
                characters += cells.Sum(cell => (long)cell.Length);
                sheet.Cells += cells.Count(cell => cell != "");
                sheet.Lines.Add(characters <= Limits.SheetCharacters ? string.Join('\t', cells) : "");
            }

            if (claimed > Limits.SheetCells || characters > Limits.SheetCharacters)
            {
                throw context.Error(
                    $"has over {Limits.SheetCells:N0} cells or {Limits.SheetCharacters:N0} characters, the limit for a workbook",
                    "Save the sheet as CSV.");
            }

            sheets.AddRange(sheet.Cells > 0 ? [sheet] : []);
        }
        while (reader.NextResult());

        return sheets.Count > 0 ? sheets : throw context.Error("is a workbook with no values", "Check that it was saved after recording.");
    }

    private static string TextOf(object? cell) => cell switch
    {
        null => "",
        double number => number.ToString(CultureInfo.InvariantCulture),
        bool isTrue => isTrue ? "1" : "0",
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => span.TotalSeconds.ToString(CultureInfo.InvariantCulture),
        string text when text.Contains('"') => Cells.Escape(text),
        _ => ReadContext.Printable($"{cell}"),
    };

    private sealed class Sheet(string name)
    {
        public string Name => name;

        public List<string> Lines { get; } = [];

        /// <summary>How many are not empty.</summary>
        public long Cells { get; set; }
    }
}
