using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Studies;

/// <summary>Default models of a public set, and held-out recordings to spoil and play through the device's decoder.</summary>
internal sealed class RefusalStudy
{
    private const int RecordingsPerFold = 2;
    private const double MaxSeconds = 60;

    private readonly Playback[] _playbacks;

    /// <param name="dataset">The recordings.</param>
    /// <param name="split">What to hold out.</param>
    /// <param name="options">The user's settings.</param>
    /// <param name="folds">How many of the folds to fit, evenly spread.</param>
    public RefusalStudy(Dataset dataset, SplitKind split, StudyOptions options, int folds)
    {
        CrossValidation validation = Validation(dataset, split, options);
        _playbacks =
        [
            .. from outer in validation.Folds.Evenly(folds)
               let model = validation.Fit(outer, new Work()).Model
               from recording in outer.Fold.Test.Select(i => outer.Set.Trials[i].Recording).Distinct().ToArray().Evenly(RecordingsPerFold)
               select new Playback(model, outer.Set.Recordings[recording].Entry.Listed),
        ];
    }

    /// <summary>The share of the untouched windows that is refused for bad signal.</summary>
    public double BadSignal => _playbacks.SelectMany(playback => playback.Clean).Average(one => one.Fault == SignalFault.None ? 0.0 : 1);

    /// <summary>What the default answers of a resting cohort whose people are made restless, and up to three times as loud.</summary>
    public static Answers AmongRestless(Dataset cohort, int people)
    {
        DatasetEntry[] entries = [.. cohort.Entries.Evenly(people).Select((entry, p) => entry with { Open = () => Restless(entry, p) })];
        return Validation(cohort with { Entries = entries }, SplitKind.Subject, new() { Window = 2, Hop = 2 }).Run(new Work()).Answers;

        static Recording Restless(DatasetEntry entry, int person)
        {
            using Recording recording = entry.Open();
            Take take = Take.Of(recording, [.. recording.Channels.Select(channel => channel.Name)]);
            return (take with { Samples = Spoilers.Restless(person, 1 + (person % 3)).Apply(take) }).ToRecording([], recording.Segments);
        }
    }

    /// <summary>The share of windows that gets no class.</summary>
    public double Unanswered(Spoiler junk) =>
        _playbacks.SelectMany(playback => playback.Play(junk)).Average(one => one.Class < 0 ? 1.0 : 0);

    /// <summary>The commonest reason for a refusal.</summary>
    public SignalFault Reason(Spoiler junk) =>
        _playbacks.SelectMany(playback => playback.Play(junk)).CountBy(one => one.Fault).MaxBy(count => count.Value).Key;

    /// <summary>Of the spoiled windows that had a class before, the shares that get the same class, and another.</summary>
    public (double Same, double Other) Moved(Spoiler spoiler)
    {
        (int Before, int After)[] classes =
        [
            .. from playback in _playbacks
               from pair in playback.Clean.Zip(playback.Play(spoiler))
               where pair.First.Class >= 0 && spoiler.Touches(pair.First.Start, pair.First.End)
               select (pair.First.Class, pair.Second.Class),
        ];
        return (
            classes.Average(pair => pair.After == pair.Before ? 1.0 : 0),
            classes.Average(pair => pair.After >= 0 && pair.After != pair.Before ? 1.0 : 0));
    }

    private static CrossValidation Validation(Dataset dataset, SplitKind split, StudyOptions options)
    {
        var work = new Work();
        Recipe recipe = RecipeBook.Load(RecipeBook.Default);
        return new CrossValidation(Study.Prepare(Study.Read(dataset, [recipe], options, work), recipe, options, work), split);
    }

    /// <summary>One decision, and where its window lies in the stored samples, in seconds.</summary>
    private sealed record Answer(double Start, double End, int Class, SignalFault Fault);

    private sealed class Playback
    {
        private readonly Model _model;
        private readonly Take _take;
        private readonly Marker[] _events;
        private readonly Segment[] _segments;

        public Playback(Model model, DatasetEntry entry)
        {
            using Recording recording = entry.Open();
            long length = Math.Min(recording.Samples, (long)(MaxSeconds * recording.Rate));
            Take whole = Take.Of(recording, model.Channels);
            _model = model;
            _take = whole with { Samples = whole.Map((_, own) => own.Take((int)length)) };
            _events = [.. recording.Events];
            _segments =
            [
                .. recording.Segments.Where(segment => segment.Start < length)
                    .Select(segment => segment with { Length = Math.Min(segment.Length, length - segment.Start) }),
            ];
            Clean = Play(new Spoiler("nothing", take => take.Samples));
        }

        public List<Answer> Clean { get; }

        /// <summary>The decisions on whole windows.</summary>
        public List<Answer> Play(Spoiler spoiler)
        {
            using Recording recording = (_take with { Samples = spoiler.Apply(_take) }).ToRecording(_events, _segments);
            List<Answer> answers = [];
            var decoder = new Decoder(_model, RecordingPlayer.Inputs(recording), recording.Rate, decision =>
            {
                if (decision.Fault != SignalFault.Gap)
                {
                    double time = decision.Time;
                    Segment segment = _segments.Last(one => one.Onset < time);
                    double end = time - segment.Onset + (segment.Start / _take.Rate);
                    answers.Add(new Answer(end - _model.WindowSeconds, end, decision.ClassIndex, decision.Fault));
                }
            });
            RecordingPlayer.Play(recording, decoder.Windows);
            return answers;
        }
    }
}
