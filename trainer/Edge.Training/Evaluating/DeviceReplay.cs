using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>Plays held-out recordings through the device's own decoder, for decisions that depend on what came before them.</summary>
internal static class DeviceReplay
{
    // Keeps the logarithm of a probability that has underflowed finite.
    private const float MinProbability = 1e-37f;

    public static void Play(Model model, SourceRecording source, Action<Decision> onDecision)
    {
        using Recording recording = source.Entry.Listed.Open();
        var decoder = new Decoder(model, recording.Source, RecordingPlayer.Inputs(recording), recording.Rate, onDecision);
        RecordingPlayer.Play(recording, decoder.Windows);
    }

    /// <summary>Every labelled window of a cohort member's recording, with its scores. No signal is kept.</summary>
    /// <param name="model">Its own front end cuts and judges the windows.</param>
    /// <param name="entry">The recording.</param>
    /// <param name="labelling">Which windows count.</param>
    /// <param name="known">Any trial of the recording, for its position and class.</param>
    public static List<(Trial Trial, float[] Scores)> Score(Model model, Survey.Entry entry, Labelling labelling, Trial known)
    {
        List<(Trial, float[])> scored = [];
        new RecordingCutter(entry, known.Recording, model.FrontEnd, labelling, Add).Cut();
        return scored;

        void Add(Trial trial, string _, ReadOnlySpan<float> samples)
        {
            float[] scores = Table.Apply(model.PipelineFor(trial.Quality), samples);
            scored.Add((trial with { Class = known.Class, Quality = [], Signature = [] }, scores));
        }
    }

    /// <summary>
    /// The predictions of whole recordings, as the device makes them. Its smoothing runs on through the windows that have no label,
    /// and from one cue into the next. A trial that ends early is not spoilt by bad signal after that.
    /// </summary>
    public static Prediction[] Redecide(Model model, TrialSet set, Prediction[] predictions) =>
    [
        .. predictions.GroupBy(one => one.Trial.Recording).SelectMany(own =>
        {
            Dictionary<double, Prediction> byTime = own.DistinctBy(one => one.Trial.Time).ToDictionary(one => one.Trial.Time);
            Play(model, set.Recordings[own.Key], decision =>
            {
                double time = decision.Event is null ? decision.Time : decision.EventTime;
                if (decision.Status != DecisionStatus.BadSignal && byTime.TryGetValue(time, out Prediction? alone))
                {
                    byTime[time] = With(alone, decision, model);
                }
            });
            return own.Select(one => byTime[one.Trial.Time] is { } decided && decided.Trial.Class == one.Trial.Class ? decided : one);
        }),
    ];

    private static Prediction With(Prediction alone, Decision decision, Model model)
    {
        // The softmax undone, up to a constant that all classes share.
        float[] probabilities = decision.Probabilities.ToArray();
        float[] smoothed = Array.ConvertAll(probabilities, p => MathF.Log(Math.Max(p, MinProbability)) / model.Rule.Sharpness);
        Trial trial = alone.Trial with { Fault = SignalFault.None };
        return new Prediction(trial, alone.Fold, alone.Scores, smoothed, probabilities, decision.Status == DecisionStatus.Ok)
        {
            Seconds = decision.Event is null ? null : decision.Time - decision.EventTime,
        };
    }
}
