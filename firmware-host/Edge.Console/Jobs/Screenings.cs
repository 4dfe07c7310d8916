using System.Text.Json;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;
using Edge.Core.Languages;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Jobs;

/// <summary>Works out each screening session's result: once, unless it is asked to again.</summary>
internal sealed class Screenings(Library library, Task shutdown)
{
    private const string ReportName = "report.html", LanguageName = "language.jsonc";

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Task<RecordingEntry>> _running = [];

    /// <summary>Judges a session by its model, and keeps the result with it. Those who ask at once share one trainer.</summary>
    /// <param name="id">The recording.</param>
    /// <param name="model">Makes any recording a session of this model, in place of the result that it may have.</param>
    public Task<RecordingEntry> JudgeAsync(string id, string? model = null)
    {
        lock (_gate)
        {
            RecordingEntry entry = library.Recordings[id];
            Task<RecordingEntry>? running = _running.GetValueOrDefault(id) is { IsCompleted: false } task ? task : null;
            return entry switch
            {
                { Screening: not null } when model is null => Task.FromResult(entry),
                { Completion: Completion.Recording } => throw RefusalException.Conflict("That is not a finished screening session."),
                { Model: null } when model is null => throw RefusalException.Conflict("That is no screening session. Choose a model."),
                _ when running is not null => model is null ? running : throw RefusalException.Conflict("That session is being scored."),
                _ => _running[id] = Task.Run(() => RunTrainerAsync(entry, library.Models[model ?? entry.Model])),
            };
        }
    }

    /// <summary>Drops the result of a run that was not recorded as a screening, so that it can be trained on again.</summary>
    public void Undo(string id) => library.Edit(() =>
    {
        RecordingEntry run = library.Recordings[id];
        if (run is { Group: null, IsImported: false })
        {
            throw RefusalException.Conflict("That was recorded as a screening session, and is never trained on.");
        }

        File.Delete(library.Recordings.ReportOf(id));
        library.Recordings.Save(run with { Model = null, Screening = null, Sheet = null });
    });

    /// <summary>Judges those of these sessions that have no result yet. One that cannot be judged says why when it is opened.</summary>
    public async Task SettleAsync(Func<RecordingEntry, bool> which)
    {
        var waiting =
            library.Recordings.All.Where(run => run is { Model: not null, Screening: null, Completion: not Completion.Recording });
        foreach (RecordingEntry session in waiting.Where(which))
        {
            try
            {
                await JudgeAsync(session.Id);
            }
            catch (Exception failure) when (failure is RefusalException or InputException or IOException)
            {
                // The next session may fare better.
            }
        }
    }

    /// <summary>Completes when no trainer is at work on a result.</summary>
    public async Task IdleAsync()
    {
        Task[] running;
        lock (_gate)
        {
            running = [.. _running.Values];
        }

        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<RecordingEntry> RunTrainerAsync(RecordingEntry session, ModelEntry model)
    {
        if (!model.Cohort)
        {
            throw RefusalException.Conflict("Screening needs a model that was trained on a cohort.");
        }

        Performance? performance = session.Performance ?? ScoreFromFile(session);
        using WorkFolder work = library.NewWorkFolder();
        await File.WriteAllTextAsync(work.PathOf(LanguageName), LanguageFile.Write(library.Languages.Chosen, []));
        string[] arguments =
        [
            "screen", $"{WorkFolder.ToLibrary}models/{model.Id}.edge", $"{WorkFolder.ToLibrary}recordings/{session.Id}.bdf",
            "--report", ReportName, "--language", LanguageName, "--json",
        ];
        JsonElement result =
            (await new ChildProcess(Sibling.Trainer, arguments) { WorkingDirectory = work.Root }.RunAsync(shutdown)).Result();
        await File.WriteAllTextAsync(work.PathOf(ReportName), ServerPaths.Remove(await File.ReadAllTextAsync(work.PathOf(ReportName))));
        return library.Edit(() =>
        {
            // Read again, as its code may have been corrected meanwhile.
            RecordingEntry current = library.Recordings[session.Id] with { Performance = performance };
            RecordingEntry judged = new ScreeningRules(library).Conclude(current, library.Models.Find(model.Id) ?? model, result);

            // The trainer's report would show the outcome that is withheld.
            File.Delete(library.Recordings.ReportOf(session.Id));
            if (judged.Sheet!.Reasons.Count == 0)
            {
                work.Keep(ReportName, library.Recordings.ReportOf(session.Id));
            }

            library.Recordings.Save(judged);
            return judged;
        });
    }

    /// <summary>A session during which the power went has its answers only in its file.</summary>
    private Performance? ScoreFromFile(RecordingEntry session)
    {
        if (library.Studies.Find(session.Study)?.Frozen?.Kind != ProtocolKind.NBack)
        {
            return null;
        }

        using Recording recording = RecordingFile.Open(library.Recordings.FileOf(session.Id));
        var scorecard = new Scorecard();
        foreach (Marker marker in recording.Events)
        {
            scorecard.Add(marker.Label, marker.Onset);
        }

        return scorecard.Result;
    }
}
