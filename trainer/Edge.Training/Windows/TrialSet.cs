using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Edge.Core;
using Edge.Core.Features;
using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Windows;

namespace Edge.Training.Windows;

/// <summary>Labelled windows, in the order they were recorded.</summary>
internal sealed class TrialSet(string source, FrontEnd frontEnd, string[] classes, Trial[] trials, Table windows)
{
    private readonly ConcurrentDictionary<string, TrialSet> _byChannels = new();
    private TrialSet? _unjudged;
    private TrialSet[]? _people;
    private int[]? _units;

    /// <summary>The dataset, for messages.</summary>
    public string Source => source;

    public FrontEnd FrontEnd => frontEnd;

    public string[] Classes => classes;

    public Trial[] Trials => trials;

    public Table Windows => windows;

    /// <summary>By <see cref="Trial.Recording"/>. Empty if the trials come from no recording.</summary>
    public SourceRecording[] Recordings { get; init; } = [];

    /// <inheritdoc cref="LabelUnits.Of"/>
    public int[] Units => _units ??= LabelUnits.Of(trials);

    public int[] All => [.. Enumerable.Range(0, trials.Length)];

    /// <summary>Whether the label belongs to the person.</summary>
    public bool IsCohort { get; } = trials.GroupBy(trial => trial.Subject)
        .All(person => person.DistinctBy(trial => trial.Class).Count() == 1);

    public bool HasEveryClass => trials.DistinctBy(trial => trial.Class).Count() == classes.Length;

    /// <summary>One set per subject.</summary>
    public TrialSet[] People =>
        LazyInitializer.EnsureInitialized(ref _people, () => [.. All.GroupBy(i => trials[i].Subject).Select(person => Take([.. person]))]);

    /// <summary>The set that this one is a judged copy of, or else itself. What is computed once for a set is kept under this.</summary>
    public TrialSet Unjudged => _unjudged ?? this;

    /// <summary>The stage that keeps some electrodes of a front end's windows, in every band.</summary>
    public static SelectColumns Selection(FrontEnd frontEnd, int[] channels) => new(
        frontEnd.Window, [.. frontEnd.Bands.SelectMany((_, band) => channels.Select(c => (band * frontEnd.Channels.Length) + c))]);

    /// <summary>The same trials, judged by artefact limits that are fitted to some of them.</summary>
    public TrialSet JudgedAfter(int[] training) =>
        JudgedBy(ArtefactLimits.Fit(frontEnd.Limits, Array.ConvertAll(training, i => trials[i])), spares: 0);

    /// <summary>The same trials as a model sees them: with its electrodes, and judged by its limits.</summary>
    public TrialSet As(Model model) => WithChannels([.. model.Channels.Select(name => Array.IndexOf(frontEnd.Channels, name))])
        .JudgedBy(model.FrontEnd.Limits, model.FrontEnd.SpareElectrodes);

    /// <summary>Some of the trials as a model sees them.</summary>
    public TrialSet As(Model model, int[] rows) => Take(rows).As(model);

    /// <summary>The same trials, with some of their electrodes.</summary>
    public TrialSet WithChannels(int[] kept)
    {
        if (kept.SequenceEqual(Enumerable.Range(0, frontEnd.Channels.Length)))
        {
            return this;
        }

        SignalLimits limits = frontEnd.Limits with { Fitted = Pick(frontEnd.Limits.Fitted), Familiar = null };
        if (_unjudged is not null)
        {
            return _unjudged.WithChannels(kept).JudgedBy(limits, spares: 0);
        }

        return _byChannels.GetOrAdd(string.Join(',', kept), key => new TrialSet(
            source,
            frontEnd with { Channels = Pick(frontEnd.Channels), Limits = limits },
            classes,
            Array.ConvertAll(trials, trial => trial with
            {
                Quality = Pick(trial.Quality),
                Signature = Signature.Select(trial.Signature, frontEnd.Channels.Length, kept),
            }),
            windows.MapShared(key, Selection(frontEnd, kept)))
        {
            Recordings = Recordings,
        });

        T[] Pick<T>(T[] byChannel) => byChannel.Length == 0 ? [] : Array.ConvertAll(kept, c => byChannel[c]);
    }

    /// <summary>The trials of some classes only.</summary>
    public TrialSet WithClasses(string[] kept) => Take(
        [.. All.Where(i => kept.Contains(classes[trials[i].Class]))], kept,
        trial => trial with { Class = Array.IndexOf(kept, classes[trial.Class]) });

    /// <summary>
    /// The same windows, with labels shuffled among whole <see cref="LabelUnits"/>: within each run that holds several classes, or else
    /// within each person. In a cohort they are shuffled among people.
    /// </summary>
    public TrialSet Permuted(Random random)
    {
        HashSet<(string, string, string)> mixed =
            [.. trials.GroupBy(RunOf).Where(run => run.DistinctBy(trial => trial.Class).Count() > 1).Select(run => run.Key)];
        Dictionary<(string, int), int> labels = [];
        foreach (var pool in All.DistinctBy(UnitOf).GroupBy(i => IsCohort ? default : PoolOf(trials[i])))
        {
            int[] shuffled = [.. pool.Select(i => trials[i].Class)];
            random.Shuffle(shuffled);
            foreach ((int row, int label) in pool.Zip(shuffled))
            {
                labels[UnitOf(row)] = label;
            }
        }

        return Relabelled(row => labels[UnitOf(row)]);

        static (string, string, string) RunOf(Trial trial) => (trial.Subject, trial.Session, trial.Run);

        (string, string, string) PoolOf(Trial trial) => mixed.Contains(RunOf(trial)) ? RunOf(trial) : (trial.Subject, "", "");

        (string, int) UnitOf(int row) => (trials[row].Subject, IsCohort ? 0 : Units[row]);
    }

    /// <summary>The same windows, and whatever has been computed from them, with a new class for each row.</summary>
    public TrialSet Relabelled(Func<int, int> classOf, string[]? names = null) =>
        new(source, frontEnd, names ?? classes, [.. trials.Select((trial, row) => trial with { Class = classOf(row) })], windows)
        {
            Recordings = Recordings,
        };

    public bool IsSynthetic(int recording) => recording < Recordings.Length && Recordings[recording].Entry.IsSynthetic;

    public string Hash()
    {
        var hash = new XxHash64();
        for (int i = 0; i < trials.Length; i++)
        {
            hash.Append(MemoryMarshal.AsBytes(windows[i].Span));
            hash.Append([(byte)trials[i].Class]);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public TrialSet Person(string subject) => People.FirstOrDefault(person => person.Trials[0].Subject == subject)
        ?? throw new InputException(
            source, $"has no usable window of subject '{subject}'", "Check that subject's recordings with `edge-trainer inspect`.");

    private TrialSet JudgedBy(SignalLimits limits, int spares) =>
        new(source, frontEnd with { Limits = limits }, classes, Array.ConvertAll(trials, trial => trial.JudgedBy(limits, spares)), windows)
        {
            Recordings = Recordings,
            _unjudged = Unjudged,
            _units = Units,
        };

    private TrialSet Take(int[] rows, string[]? names = null, Func<Trial, Trial>? change = null) => new(
        source,
        frontEnd,
        names ?? classes,
        [.. rows.Select(i => change is null ? trials[i] : change(trials[i]))],
        new Table(windows.Shape, rows.Length, i => windows[rows[i]]))
    {
        Recordings = Recordings,
    };
}
