using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Evaluating;

public class ScreeningTests
{
    private static readonly Model Proven = Train(Synthetic.Cohort(8));

    [Fact]
    public void AProvenModelPlacesANewPersonAndGivesItsRecordWithIntervals()
    {
        ScreeningResult result = Screen(Proven, Rhythm(12));

        Assert.Equal(("affected", InconclusiveReason.None), (result.Outcome, result.Reason));
        Close.All([0.510109, 1], [result.SensitivityInterval.Low, result.SpecificityInterval.High], 1e-5);
    }

    [Fact]
    public void AModelThatWasNotShownToBeatChanceIsInconclusive()
    {
        Dataset cohort = Synthetic.Cohort(8);
        Model model = Train(cohort with { Entries = [.. cohort.Entries.Select((entry, p) => entry with { Label = $"group{p / 4}" })] });

        ScreeningResult result = Screen(model, Rhythm(12));

        Assert.Equal((null, InconclusiveReason.UnprovenModel), (result.Outcome, result.Reason));
        Assert.StartsWith("Inconclusive: this model was not shown", new DecisionJson(model).Summary(result).ToString());
    }

    [Fact]
    public void ARecordingUnlikeTheCohortsIsInconclusive()
    {
        Func<double, int, double>[] strangers =
        [
            (t, channel) => 70 * Math.Sin((2 * Math.PI * 15 * t) + channel),
            (t, _) => 20 * Math.Sin(2 * Math.PI * 3 * t),
        ];

        Assert.All(strangers, signal => Assert.Equal(InconclusiveReason.UnfamiliarRecording, Screen(Proven, signal).Reason));
    }

    [Fact]
    public void AModelWithoutAVerdictOrProfileAnswersAsFormatOneDid()
    {
        Model old = Proven.With(
            frontEnd: Proven.FrontEnd with { Limits = new() },
            rule: Proven.Rule with { Cohort = Proven.Rule.Cohort! with { Profile = null, Sensitivity = 0.4f } },
            provenance: Proven.Provenance with { HeldOut = null });

        Assert.NotNull(Screen(old, (t, _) => 20 * Math.Sin(2 * Math.PI * 3 * t)).Outcome);
    }

    [SkippableFact]
    public void RealPeopleAreFamiliarToAModelOfTheOthersUnlessTheirGainIsWrong()
    {
        TrialSet set = DatasetFile.Open(Repository.PublicData("working-memory-cohort")).Study("xdawn").Set;
        ILookup<string, int> people = set.All.Where(i => set.Trials[i].IsClean).ToLookup(i => set.Trials[i].Subject);

        Assert.InRange(people.Count(person => IsUnfamiliar(person, gain: 1)), 0, 1);
        Assert.InRange(people.Count(person => IsUnfamiliar(person, gain: 1 / 6f)), people.Count - 1, people.Count);

        bool IsUnfamiliar(IGrouping<string, int> person, float gain)
        {
            CohortProfile profile = ProfileFitter.Fit(set, [.. people.Where(other => other != person).SelectMany(rows => rows)])!;
            double[] sums = new double[profile.Means.Length];
            int[] counts = new int[sums.Length];
            foreach (int row in person)
            {
                float[] window = [.. set.Windows[row].ToArray().Select(value => gain * value)];
                CohortProfile.Add(window, set.FrontEnd.Channels.Length, [], sums, counts);
            }

            return profile.Distance(sums, counts) > profile.MaxDistance;
        }
    }

    private static Func<double, int, double> Rhythm(double amplitude) =>
        (t, channel) => channel == 0 ? amplitude * Math.Sin(2 * Math.PI * 6 * t) : 0;

    private static Model Train(Dataset cohort) =>
        Model.FromBytes(ModelFile.ToBytes(TrainedModel.Train(cohort.Study("lda"), new Work()).Model));

    private static ScreeningResult Screen(Model model, Func<double, int, double> signal)
    {
        using Recording recording = Synthetic.Record(20, seed: 99, signal);
        var decoder = new Decoder(model, RecordingPlayer.Inputs(recording), recording.Rate, _ => { });
        RecordingPlayer.Play(recording, decoder.Windows);
        return decoder.Screening!.Value;
    }
}
