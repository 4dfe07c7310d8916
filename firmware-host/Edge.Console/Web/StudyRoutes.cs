using System.Text;
using Edge.Console.Archives;
using Edge.Console.Device;
using Edge.Console.Imports;
using Edge.Console.Input;
using Edge.Console.Jobs;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Web;

/// <summary>The routes of the roster, the results, and a study's export and import.</summary>
internal sealed class StudyRoutes(
    Library library, Supervisor supervisor, JobRunner jobs, Screenings screenings, Uploads uploads, Importer importer)
{
    private const string ArchiveName = "archive.zip";

    private readonly Roster _roster = new(library);

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPatch("/participants/{code}", (string code, Correction correction) => Correct(code, correction));
        api.MapDelete("/participants/{code}", (string code) => EraseAsync(code));
        api.MapPatch("/recordings/{id}", (string id, ExcludeRequest request) => _roster.Exclude(id, request.Excluded));
        api.MapGet("/results", (string? study) => ResultsAsync(study));
        api.MapGet("/studies/{id}", (string id, HttpContext context) => ExportAsync(library.Studies[id], context));
        api.MapPost("/studies", (bool? same, string? suffix, bool? erase, string? take, HttpRequest request) =>
            ImportAsync(new PoolingAnswers(same == true, suffix, erase == true, take?.Split(',')), request));
    }

    private void Correct(string code, Correction correction) => library.Edit(() =>
    {
        code = Names.Participant(code);
        if (correction.Code is not null || correction.Group is not null)
        {
            CheckNotInUse(code);
        }

        _roster.Correct(code, correction);
    });

    private async Task EraseAsync(string code)
    {
        code = Names.Participant(code);

        // Other people's sessions need their results before the model goes, and no trainer may be left writing about this one.
        string[] models = [.. _roster.ModelsOf(code).Select(model => model.Id)];
        await screenings.SettleAsync(session => models.Contains(session.Model));
        await screenings.IdleAsync();
        library.Edit(() =>
        {
            CheckModelsNotInUse(code);
            _roster.Erase(code);
            ForgetTraces();
        });
    }

    /// <summary>The last job's title may hold an erased code, and an unfinished import that person's files.</summary>
    private void ForgetTraces()
    {
        jobs.ForgetLast();
        importer.Dispose();
    }

    private void CheckModelsNotInUse(string code)
    {
        CheckNotInUse(code);
        string?[] inUse = [supervisor.Model, library.Recordings.Find(supervisor.ActiveRecording?.Id)?.Model];
        if (_roster.ModelsOf(code).Any(model => inUse.Contains(model.Id)))
        {
            throw RefusalException.Conflict($"The device is using a model that learnt from {code}. Stop it first.");
        }
    }

    /// <summary>A recording or a job would write the old code again when it ended.</summary>
    private void CheckNotInUse(string code)
    {
        if (supervisor.ActiveRecording?.Participant == code || jobs.IsRunning)
        {
            throw RefusalException.Conflict(jobs.IsRunning ? "A job is running. Wait for it, or cancel it." : $"{code} is being recorded.");
        }
    }

    private async Task<IResult> ResultsAsync(string? study)
    {
        string name = study is null ? "results.csv" : $"results-{library.Studies[study].Id}.csv";
        await screenings.SettleAsync(session => study is null || session.Study == study);
        return Results.File(Encoding.UTF8.GetBytes(ResultsTable.Csv(library, study)), "text/csv; charset=utf-8", name);
    }

    private async Task<IResult> ExportAsync(StudyEntry study, HttpContext context)
    {
        await screenings.SettleAsync(session => session.Study == study.Id);
        return Downloads.Zip($"{study.Id}.zip", context, zip => new StudyExport(library, study, zip).Write());
    }

    private Task<ImportOutcome> ImportAsync(PoolingAnswers answers, HttpRequest request) =>
        uploads.UseAsync(request, ZipLimits.MaxBytes, ArchiveName, async work =>
        {
            // It may erase people, so the same holds as for an erasure.
            await screenings.SettleAsync(_ => true);
            await screenings.IdleAsync();
            var import = new StudyImport(library, work) { CheckFree = CheckModelsNotInUse };
            ImportOutcome outcome = await Task.Run(() => import.Run(work.PathOf(ArchiveName), answers));
            if (outcome.Erased > 0)
            {
                ForgetTraces();
            }

            return outcome;
        });
}
