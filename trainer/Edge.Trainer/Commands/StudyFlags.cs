using System.CommandLine;
using Edge.Core;
using Edge.Core.Memory;
using Edge.Core.Signal;
using Edge.Recordings.CommandLine;
using Edge.Recordings.Tables;
using Edge.Trainer.Terminal;
using Edge.Training.Datasets;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Trainer.Commands;

/// <summary>The dataset and the options that `train`, `evaluate` and `compare` share.</summary>
internal sealed class StudyFlags
{
    private readonly Argument<string> _dataset =
        new("DATASET") { Description = "A manifest (recordings.csv), its folder, a BIDS folder, or one recording with events" };
    private readonly Option<string> _subject = Flag.Text("--subject", "ID", "Use this person's recordings");
    private readonly Option<string> _events = Flag.Text(
        "--events", "1=house,2=face", "Choose events, by name or pattern, and their classes");
    private readonly Option<string> _condition = Flag.Text(
        "--condition", "NAME", "Use one condition: a value of the manifest's column 'condition', or the event that starts its blocks");
    private readonly Option<string> _channels = Flag.Text(
        "--channels", "A,B,…", "The electrodes to use [default: the EEG channels that every recording has]");
    private readonly Option<string> _split = Flag.Choice(
        "--split", "What is held out [default: run; subject for a cohort]", "run", "session", "subject", "blocks", "shuffled");
    private readonly Option<string> _trial = Flag.Text(
        "--trial", "FROM:TO", "The seconds after each event that it labels [default: by the events]");
    private readonly Option<string> _cut = Flag.Choice(
        "--cut", "Sliding windows, or epochs at events [default: by recipe and data]", "windows", "epochs");
    private readonly Option<double?> _window = Flag.Number("--window", "S", "Length of a window, or end of an epoch", 0.1, 60);
    private readonly Option<double?> _hop = Flag.Number("--hop", "S", "Time between windows", 0.005, 600);
    private readonly Option<double?> _smooth = Flag.Number("--smooth", "S", "Average the scores of this many seconds", 0.0, 600);
    private readonly Option<int?> _average = Flag.Number(
        "--average", "N", "Average this many epochs of a marker for each decision", 1, 1000);
    private readonly Option<double?> _latency = Flag.Number("--latency", "S", "Delay from a marker to its stimulus", -5.0, 5);
    private readonly Option<string> _mains = Flag.Choice("--mains", "Mains notch [default: both]", "50", "60", "both", "off");
    private readonly Option<double?> _threshold = Flag.Number(
        "--threshold", "P", "Below this probability the answer is 'uncertain' [default: fitted]", 0.0, 1);
    private readonly Option<double?> _maxError = Flag.Number(
        "--max-error", "0…1", "Fit the threshold so that at most this share of answers is wrong", 0.0, 1);
    private readonly Option<string> _positive = Flag.Text("--positive", "CLASS", "The group that a cohort model screens for");
    private readonly Option<string> _budget = Flag.Text("--budget", "64KB", "Largest model file");
    private readonly Option<long?> _operations = Flag.Number("--max-operations", "N", "Most multiply-adds per decision", 1, long.MaxValue);
    private readonly Option<string> _search = Flag.Choice("--search", "'full' runs the paper's whole search", "default", "full");
    private readonly Option<int?> _seed = Flag.Number("--seed", "N", "Seed of every random choice [default: 1]", 0, 1_000_000_000);
    private readonly Option<int?> _threads = Flag.Number("--threads", "N", "Cores to use [default: all]", 1, 1024);
    private readonly Option<string> _memory = Flag.Text(
        "--memory-limit", "2GB", "Refuse a job that would need more [default: this machine's memory]");
    private readonly Option<string> _progress = Flag.Choice(
        "--progress", "Progress on standard error [default: bars on a terminal]", "auto", "json", "none");
    private readonly ControlFlags _control = new();
    private readonly ReadFlags _reading = new();

    public StudyFlags(Command command, bool needsDataset = true)
    {
        _dataset.Arity = needsDataset ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne;
        command.Add(_dataset);
        Option[] options =
        [
            _subject, _events, _trial, _condition, _channels, _split, _cut, _window, _hop, _smooth, _average, _latency, _mains, _threshold,
            _maxError, _positive, _budget, _operations, _search, _seed, _threads, _memory, _progress,
        ];
        Array.ForEach(options, command.Add);
        _control.AddTo(command);
        _reading.AddToDatasetCommand(command);
    }

    public bool HasDataset(ParseResult parsed) => parsed.GetValue(_dataset) is not null;

    public SplitKind? Split(ParseResult parsed) => Word<SplitKind>(parsed, _split);

    public Recipe Recipe(ParseResult parsed, string nameOrFile) => RecipeBook.Load(nameOrFile, parsed.GetValue(_search) == "full");

    /// <summary>Reads the dataset, and runs a job that can prepare a study of any of the recipes.</summary>
    public T Run<T>(ParseResult parsed, Recipe[] recipes, Func<Func<Recipe, Study>, Work, T> job)
    {
        if (parsed.GetValue(_search) == "full" && !recipes.Any(recipe => recipe.HasFullSearch))
        {
            throw new InputException("--search full", $"{recipes[0].Source} has no fuller search", "Leave it out.");
        }

        StudyOptions options = Options(parsed);
        Dataset dataset = DatasetFile.Open(parsed.GetRequiredValue(_dataset), _reading.From(parsed));
        return Progress.Run(Word<ProgressStyle>(parsed, _progress) ?? ProgressStyle.Auto, parsed.GetValue(_threads), work =>
        {
            Survey survey = Study.Read(dataset, recipes, options, work);
            return job(recipe => Study.Prepare(survey, recipe, options, work), work);
        });
    }

    private static T? Word<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is { } word ? Enum.Parse<T>(word, ignoreCase: true) : null;

    public StudyOptions Options(ParseResult parsed)
    {
        if (parsed.GetValue(_threshold) is not null && parsed.GetValue(_maxError) is not null)
        {
            throw new InputException(_maxError.Name, $"fits the threshold, but {_threshold.Name} sets it", "Give only one of the two.");
        }

        var defaults = new StudyOptions();
        var options = new StudyOptions
        {
            Subject = parsed.GetValue(_subject),
            Events = parsed.GetValue(_events),
            Condition = parsed.GetValue(_condition),
            Channels = parsed.GetValue(_channels) is { } names ? [.. NameList.Parse(names).Distinct()] : null,
            Trial = parsed.GetValue(_trial) is { } trial ? TrialSpan.Parse(trial) : null,
            Cut = Word<Cut>(parsed, _cut),
            Window = parsed.GetValue(_window),
            Hop = parsed.GetValue(_hop),
            Smooth = parsed.GetValue(_smooth),
            Average = parsed.GetValue(_average),
            Latency = parsed.GetValue(_latency),
            Mains = parsed.GetValue(_mains) switch { "50" => Mains.Fifty, "60" => Mains.Sixty, _ => Word<Mains>(parsed, _mains) },
            Threshold = parsed.GetValue(_threshold),
            MaxError = parsed.GetValue(_maxError),
            Positive = parsed.GetValue(_positive),
            Seed = parsed.GetValue(_seed) ?? defaults.Seed,
            Budget = new Budget(Size(_budget) ?? long.MaxValue, parsed.GetValue(_operations) ?? long.MaxValue),
            MemoryLimit = Size(_memory) ?? defaults.MemoryLimit,
        };
        return _control.Apply(parsed, options);

        long? Size(Option<string> option) => parsed.GetValue(option) is { } text ? ByteSize.Parse(text, option.Name) : null;
    }
}
