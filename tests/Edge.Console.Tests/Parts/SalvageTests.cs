using Edge.Console.Device;
using Edge.Console.Storage;

namespace Edge.Console.Tests.Parts;

public sealed class SalvageTests
{
    /// <summary>Version 1.1 called such a run interrupted, and left the rest of its notes empty.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARunThatWasCutShortGetsItsNotesFromItsFile(bool wasSeenByVersion11)
    {
        using var small = new SmallLibrary();
        RecordingEntry cut = AddCutRun(small, wasSeenByVersion11 ? Completion.Interrupted : Completion.Recording, "lost-edge@4s");

        using Library library = Reopen(small);

        RecordingEntry run = library.Recordings[cut.Id];
        Assert.Equal((Completion.Interrupted, 19.5, 1, false), (run.Completion, run.Seconds, run.LostSamples, run.Excluded));
        Assert.InRange(run.Trials, 18, 20);
        Assert.Equal(run.Trials, run.Performance!.Unanswered);
        Assert.Equal([cut.Id], Assert.Single(library.Datasets).Included);
    }

    [Theory]
    [InlineData("lead-off:O1@5s+10s", "O1 was detached for 5")]
    [InlineData("flat:Pz@5s+10s", "Pz was flat for 5")]
    public void ItsSignalIsJudgedAsItWouldHaveBeenLive(string fault, string problem)
    {
        using var small = new SmallLibrary();
        RecordingEntry cut = AddCutRun(small, Completion.Recording, fault);

        using Library library = Reopen(small);

        Assert.True(library.Recordings[cut.Id].Excluded);
        Assert.StartsWith(problem, library.Recordings[cut.Id].Problems[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACutBeforeTheFirstSampleLeavesNoCodeBehind(bool leavesEmptyFile)
    {
        using var small = new SmallLibrary();
        RecordingEntry cut = small.AddRun("Secret7", change: run => run with { Completion = Completion.Recording });
        File.Delete(small.Library.Recordings.FileOf(cut.Id));
        if (leavesEmptyFile)
        {
            File.WriteAllBytes(small.Library.Recordings.FileOf(cut.Id), []);
        }

        using Library library = Reopen(small);

        Assert.Empty(library.Recordings.All);
        Assert.DoesNotContain(small.Files(), path => File.ReadAllText(path).Contains("Secret7", StringComparison.Ordinal));
    }

    /// <summary>Twenty seconds, of which the last record is torn.</summary>
    private static RecordingEntry AddCutRun(SmallLibrary small, Completion completion, string fault)
    {
        RecordingEntry run = small.AddRun("P01", change: run => run with { Completion = completion, HasEveryClass = false });
        string file = small.Library.Recordings.FileOf(run.Id);
        File.Delete(file);
        string[] wearer = ["--board", "simulated", "--stimuli", "nontarget:1,target:1@1", "--fault", fault];
        Programs.Host(["record", .. wearer, "--fast", "--seconds", "20", "-o", file]).Succeeded();
        File.WriteAllBytes(file, File.ReadAllBytes(file)[..^100]);
        return run;
    }

    private static Library Reopen(SmallLibrary small)
    {
        small.Library.Dispose();
        Library library = Library.Open(small.Root, TextWriter.Null);
        Salvage.Run(library, TextWriter.Null);
        return library;
    }
}
