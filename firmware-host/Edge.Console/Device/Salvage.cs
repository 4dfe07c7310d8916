using Edge.Console.Protocols;
using Edge.Console.Signals;
using Edge.Console.Storage;
using Edge.Core;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Device;

/// <summary>Rebuilds from its file the notes of each run that a power cut or a kill left without any.</summary>
internal static class Salvage
{
    /// <summary>The stretch that one of the host's quality lines covers, so that a run is judged here as it would have been live.</summary>
    private const double ReportSeconds = 0.5;

    public static void Run(Library library, TextWriter log) => library.Edit(() =>
    {
        foreach (RecordingEntry run in library.Recordings.All.Where(run => run is { Completion: Completion.Interrupted, Seconds: 0 }))
        {
            try
            {
                using Recording recording = RecordingFile.Open(library.Recordings.FileOf(run.Id));
                library.Recordings.Save(Rebuilt(run, KindOf(run, library), recording));
            }
            catch (InputException failure)
            {
                log.WriteLine($"The notes of a run that was cut short cannot be rebuilt. {failure.Message}");
            }
        }
    });

    /// <summary>A run with no classes was free. One of an unknown protocol is taken as cued, which only leaves answers unscored.</summary>
    private static ProtocolKind? KindOf(RecordingEntry run, Library library) =>
        run.Classes.Count == 0 ? null : library.Studies.Find(run.Study)?.Frozen?.Kind ?? ProtocolKind.Tasks;

    private static RecordingEntry Rebuilt(RecordingEntry run, ProtocolKind? kind, Recording recording)
    {
        var notes = new RunNotes(run, kind)
        {
            Rate = recording.Rate,
            Seconds = recording.Seconds,
            LostSamples = (long)Math.Round(recording.Seconds * recording.Rate) - recording.Samples,
        };
        foreach (Recordings.Marker marker in recording.Events)
        {
            notes.AddMarker(marker.Label, marker.Onset);
        }

        JudgeSignal(recording, notes.Judge);
        return notes.Result(Completion.Interrupted);
    }

    private static void JudgeSignal(Recording recording, RunJudge judge)
    {
        string[] names = [.. recording.Channels.Select(channel => channel.Name)];
        var gathered = new SignalFault[names.Length];
        SignalMonitor? monitor = null;
        monitor = new SignalMonitor(RecordingPlayer.Inputs(recording), recording.Rate, () =>
        {
            for (int c = 0; c < gathered.Length; c++)
            {
                gathered[c] |= monitor!.Faults[c];
            }
        });

        // The chip's lead-off flags are kept as annotations.
        var damage = new DamagedStretches(names, (input, fault) =>
        {
            if (input >= 0)
            {
                gathered[input] |= fault;
            }
        });
        var stretches = new Queue<Recordings.Marker>(recording.Events.Where(marker => DamagedStretches.IsMarker(marker.Label)));
        long position = 0, samplesPerReport = Math.Max(1, SampleAt(ReportSeconds));
        recording.ReadBlocks((start, _, frames) =>
        {
            if (start > position)
            {
                monitor.Skip(start - position);
            }

            for (position = start; !frames.IsEmpty; frames = frames[names.Length..])
            {
                while (stretches.TryPeek(out Recordings.Marker next) && SampleAt(next.Onset) <= position)
                {
                    damage.Add(stretches.Dequeue().Label, SampleAt(next.Onset), SampleAt(next.Duration));
                }

                damage.FlagAt(position);
                monitor.Push(frames[..names.Length]);
                if (++position % samplesPerReport == 0)
                {
                    judge.Add(names, gathered);
                    Array.Clear(gathered);
                }
            }
        });

        long SampleAt(double seconds) => (long)Math.Round(seconds * recording.Rate);
    }
}
