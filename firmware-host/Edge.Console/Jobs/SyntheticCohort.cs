using System.Globalization;
using Edge.Console.Children;
using Edge.Console.Device;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;

namespace Edge.Console.Jobs;

/// <summary>Records two groups of synthetic people on the virtual clock, so that screening can be tried without a study.</summary>
internal sealed class SyntheticCohort(Source source, Library library, JobRunner jobs)
{
    private const int People = 12, Trials = 120;

    /// <summary>Of each resting condition: enough to tell the synthetic groups apart, and quick to train on.</summary>
    private const double MaxRestSeconds = 60;

    public void Start(string? protocolId)
    {
        Protocol protocol = library.Protocols[protocolId];
        if (source.Origin != Origin.Synthetic || !source.HasChip || protocol.Kind is not (ProtocolKind.NBack or ProtocolKind.Rest))
        {
            throw RefusalException.Conflict("A synthetic cohort needs --board simulated and a resting or n-back protocol.");
        }

        library.CheckRoom();
        jobs.Start("Recording a synthetic cohort", async job =>
        {
            StudyEntry study = library.Freeze(protocolId!, protocol.Title, protocol);
            for (int person = 0; person < People; person++)
            {
                job.Progress("Synthetic people", person, People);
                await RecordAsync(study, protocol, person, job.Cancelled);
            }

            return null;
        });
    }

    /// <summary>The host's option that puts its wearer through the protocol, and how much that comes to.</summary>
    private static (string Option, int Trials, double Seconds) Script(Protocol protocol)
    {
        if (protocol.Kind == ProtocolKind.Rest)
        {
            double each = Math.Min(protocol.Seconds, MaxRestSeconds);
            var cues = protocol.Cues!.Select(cue => string.Create(CultureInfo.InvariantCulture, $"{cue.Label}:{each:0.###}"));
            return ($"--cues={string.Join(',', cues)}", protocol.Cues!.Count, each * protocol.Cues.Count);
        }

        double interval = protocol.Seconds + protocol.RestSeconds;
        string stimuli = string.Create(CultureInfo.InvariantCulture, $"{Protocol.NonTarget}:1,{Protocol.Target}:1@{interval:0.###}");
        return ($"--stimuli={stimuli}", Trials, Math.Ceiling(Trials * interval));
    }

    private async Task RecordAsync(StudyEntry study, Protocol protocol, int person, Task cancelled)
    {
        const string FileName = "run.bdf";
        using WorkFolder work = library.NewWorkFolder();
        string participant = $"SYN{person + 1:00}";
        string group = person % 2 == 0 ? Source.Control : Source.Patient;
        (string script, int trials, double seconds) = Script(protocol);
        string[] arguments =
        [
            "record", .. source.Endless(participant, group), script, "--fast",
            "--seconds", seconds.ToString(CultureInfo.InvariantCulture), "-o", work.PathOf(FileName), "--json",
        ];
        ChildExit exit = await new ChildProcess(Sibling.Host, arguments).RunAsync(cancelled);
        if (exit.Code != 0 || cancelled.IsCompleted)
        {
            throw RefusalException.Conflict(exit.Reason);
        }

        DateTimeOffset now = library.Clock.Now;
        string id = RecordingEntry.NewId(Origin.Synthetic, now);
        var run = new RecordingEntry(id, now, Origin.Synthetic, study.Protocol, protocol.Title, protocol.Classes([]), participant)
        {
            Study = study.Id,
            Group = group,
            Completion = Completion.Complete,
            HasEveryClass = true,
            Trials = trials,
            Seconds = seconds,
            Bytes = new FileInfo(work.PathOf(FileName)).Length,
        };
        library.Edit(() =>
        {
            library.Recordings.Save(run);
            work.Keep(FileName, library.Recordings.FileOf(id));
        });
    }
}
