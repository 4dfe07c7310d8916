using System.Collections.Concurrent;
using Edge.Console.Input;
using Edge.Console.Jobs;
using Edge.Console.Storage;

namespace Edge.Console.Imports;

/// <summary>
/// Holds the one import that is under way: its files are sent, reviewed, and converted by a job. They stay until it is closed, so
/// that a row which failed can be mended without sending them again.
/// </summary>
internal sealed class Importer(Library library, JobRunner jobs) : IDisposable
{
    private readonly Lock _gate = new();
    private Draft? _draft;

    public ImportState Open()
    {
        lock (_gate)
        {
            if (_draft is { IsRunning: true })
            {
                throw RefusalException.Conflict("Another import is running. Wait for it, or cancel it on the Train screen.");
            }

            Dispose();
            _draft = new Draft(Names.Fresh(library.Clock.Now), new SentFiles(library));
            return StateOf(_draft.Id);
        }
    }

    public ImportState StateOf(string id)
    {
        Draft draft = Find(id);
        return new ImportState(id, draft.IsRunning, [.. draft.Done]);
    }

    public void Add(string id, string path, string source)
    {
        lock (_gate)
        {
            Idle(id).Files.Add(path, source);
        }
    }

    public Task<ImportReview> ReviewAsync(string id, string? table, Task stop) => ImportSurvey.ReviewAsync(Idle(id).Files, table, stop);

    public void Start(string id, ImportRequest request)
    {
        lock (_gate)
        {
            Draft draft = Idle(id);
            if (request.Rows.Count is 0 or > SentFiles.MaxFiles || request.Rows.Any(row => row is null))
            {
                throw RefusalException.Conflict($"Choose from 1 to {SentFiles.MaxFiles:N0} files to import.");
            }

            jobs.Start("Importing recordings", job => RunAsync(draft, request, job));
            draft.IsRunning = true;
            draft.Done.Clear();
        }
    }

    /// <summary>Deletes its files: now, or when its job ends.</summary>
    public void Close(string id)
    {
        lock (_gate)
        {
            Find(id).IsClosed = true;
            Tidy();
        }
    }

    /// <summary>Closes whichever import is open.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _draft?.IsClosed = true;
            Tidy();
        }
    }

    private void Tidy()
    {
        if (_draft is { IsClosed: true, IsRunning: false })
        {
            _draft.Files.Dispose();
            _draft = null;
        }
    }

    private Draft Find(string id)
    {
        lock (_gate)
        {
            return _draft?.Id == id
                ? _draft
                : throw RefusalException.Conflict("That import was closed, or another has begun. Choose the files again.");
        }
    }

    private Draft Idle(string id) =>
        Find(id) is { IsRunning: false } draft ? draft : throw RefusalException.Conflict("That import is running.");

    private async Task<string?> RunAsync(Draft draft, ImportRequest request, Job job)
    {
        try
        {
            // The lock also waits for Start to finish.
            var import = new RecordingImport(library, Find(draft.Id).Files, request.Study, job.Cancelled);
            foreach (ImportRow row in request.Rows)
            {
                job.Progress("Converting", draft.Done.Count, request.Rows.Count);
                ImportRow done = await import.AddAsync(row);
                if (done.Recording is not null || !job.Cancelled.IsCompleted)
                {
                    draft.Done.Enqueue(done);
                }

                if (job.Cancelled.IsCompleted)
                {
                    throw RefusalException.Conflict("The import was cancelled.");
                }
            }

            return null;
        }
        finally
        {
            lock (_gate)
            {
                draft.IsRunning = false;
                Tidy();
            }
        }
    }

    private sealed record Draft(string Id, SentFiles Files)
    {
        public ConcurrentQueue<ImportRow> Done { get; } = [];

        public bool IsRunning { get; set; }

        public bool IsClosed { get; set; }
    }
}
