using Edge.Console.Input;
using Edge.Core;
using Edge.Core.Signal;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Console.Imports;

/// <summary>A table that came with the files. It has a row for each file, as a manifest has, or one for each person.</summary>
internal sealed class ImportTable
{
    /// <summary>A larger text file is a recording.</summary>
    private const int MaxBytes = 2 << 20;

    private static readonly string[] PersonKeys = [.. ManifestColumns.Subject, "person", "code", "id"];
    private static readonly string[] GroupKeys = ["group", "diagnosis"], LabelKeys = ["label", "class", "condition"];
    private static readonly string[] SexKeys = ["sex", "gender"];
    private static readonly string[] FactKeys = [.. GroupKeys, .. LabelKeys, .. SexKeys, "age", "site", "consent"];

    /// <summary>Other names for an option's column, as a manifest has them.</summary>
    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["rate"] = ReadContext.RateKeys,
        ["unit"] = ["units"],
        ["adc-gain"] = ["gain"],
        [ImportRow.ChannelNames] = ["channels"],
        [ImportRow.EventsFile] = ["events"],
    };

    private readonly TextTable _table;

    /// <summary>Each row with its person: as the table writes them, and as a code.</summary>
    private readonly (TextRow Row, string Written, string Code)[] _people;

    private ImportTable(string path, TextTable table)
    {
        Path = path;
        _table = table;
        _people = [.. table.Rows.Select(row => (row, Cell(row, PersonKeys), Code: CodeOf(row))).Where(person => person.Code != "")];
    }

    public string Path { get; }

    public bool ListsFiles => _table.Find(ManifestColumns.File) >= 0;

    /// <summary>A recording may have columns named subject and label too, but it repeats them in every row.</summary>
    private bool IsUsable => ListsFiles
        ? _table.Find([.. PersonKeys, .. FactKeys]) >= 0
        : _table.Find(FactKeys) >= 0 && _table.Find("onset", "time") < 0 && _people.CountBy(each => each.Code).All(code => code.Value == 1);

    /// <summary>Null if the file is no such table. One that is and cannot be read is noted.</summary>
    public static ImportTable? Read(SentFiles files, string path, List<string> notes)
    {
        string fullPath = files.PathOf(path);
        if (!IsText(path) || new FileInfo(fullPath).Length > MaxBytes)
        {
            return null;
        }

        try
        {
            TextTable? text = TextTable.Read(fullPath, [.. ManifestColumns.File, .. PersonKeys]);
            return text is not null && new ImportTable(path, text) is { IsUsable: true } table ? table : null;
        }
        catch (InputException failure)
        {
            notes.Add(failure.Message.Replace(fullPath, path, StringComparison.Ordinal));
            return null;
        }
    }

    /// <summary>Unless such a file is named after a recording, the trainer takes it for one that states no rate.</summary>
    public static bool ListsEvents(SentFiles files, string path) =>
        IsText(path) && TextTable.Peek(files.PathOf(path), "onset", "onsets", "onsetms") is not null;

    public static bool IsText(string path) => System.IO.Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".txt";

    /// <summary>The rows of a table that lists files, each on top of what the trainer found in its file.</summary>
    public IEnumerable<ImportRow> Rows(IReadOnlyList<string> files, IReadOnlyDictionary<string, ImportRow> found)
    {
        foreach (TextRow row in _table.Rows)
        {
            string written = Cell(row, ManifestColumns.File);
            ImportRow file = SentFiles.Find(files, Path, written) is { } path
                ? WithOptions(found.GetValueOrDefault(path) ?? new ImportRow(path), row, files)
                : new ImportRow(written) { Problem = $"Line {row.Line} of {Path} names it, but it was not sent." };
            yield return Describe(file with { Label = "" }, row);
        }
    }

    /// <summary>A file with what a table of people says of its person, who may be named by a folder or by the start of its name.</summary>
    public ImportRow Join(ImportRow file)
    {
        string[] names = file.File.Split('/');
        bool IsInPath(string code) => names.Any(name =>
            name.StartsWith(code, StringComparison.OrdinalIgnoreCase) && !char.IsLetterOrDigit(name.ElementAtOrDefault(code.Length)));
        TextRow? person = _people.FirstOrDefault(each => NameComparer.Same(each.Code, file.Participant)).Row
            ?? _people.Where(each => IsInPath(each.Written)).OrderByDescending(each => each.Written.Length).FirstOrDefault().Row;

        // A person's label is their group.
        return person is null
            ? file
            : Describe(file, person) with { Label = file.Label, Group = Word(Cell(person, [.. GroupKeys, .. LabelKeys]), file.Group) };
    }

    private static string Word(string text, string otherwise) =>
        text == "" ? otherwise : string.Join('-', text.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private string Cell(TextRow row, params string[] keys) =>
        row[_table.Find(keys)] is var cell && PersonalDetails.Stated(cell) is null ? "" : cell;

    private string CodeOf(TextRow row) =>
        Cell(row, PersonKeys) is var code && code.StartsWith("sub-", StringComparison.OrdinalIgnoreCase) ? code["sub-".Length..] : code;

    private ImportRow WithOptions(ImportRow file, TextRow row, IReadOnlyList<string> files)
    {
        Dictionary<string, string> options = new(file.Options);
        foreach (string name in ImportRow.OptionNames)
        {
            if (Cell(row, [TextTable.Key(name), .. Aliases.GetValueOrDefault(name, [])]) is [_, ..] value)
            {
                bool mayNameFile = name is ImportRow.EventsFile or ImportRow.ChannelNames;
                options[name] = mayNameFile ? SentFiles.Find(files, Path, value) ?? value : value;
            }
        }

        return file with { Options = options, Needs = [.. file.Needs.Where(need => !options.ContainsKey(need.Option))] };
    }

    private ImportRow Describe(ImportRow file, TextRow row)
    {
        string Or(string otherwise, params string[] keys) => Cell(row, keys) is [_, ..] text ? text : otherwise;

        // Beside a column of conditions, a manifest's label is the group.
        bool hasBoth = _table.Find("condition") >= 0 && _table.Find("label", "class") >= 0;
        return file with
        {
            Participant = Word(CodeOf(row), file.Participant),
            Group = Word(Cell(row, hasBoth ? [.. GroupKeys, "label", "class"] : GroupKeys), file.Group),
            Label = Or(file.Label, hasBoth ? ["condition"] : LabelKeys),
            Task = Or(file.Task, "task", "study"),
            Session = Or(file.Session, "session"),
            Age = Or(file.Age, "age"),
            Sex = Or(file.Sex, SexKeys),
            Site = Or(file.Site, "site"),
            Consent = Or(file.Consent, "consent"),
        };
    }
}
