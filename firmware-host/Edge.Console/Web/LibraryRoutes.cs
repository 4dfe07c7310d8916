using System.IO.Compression;
using System.Text;
using Edge.Console.Device;
using Edge.Console.Input;
using Edge.Console.Jobs;
using Edge.Console.Protocols;
using Edge.Console.Signals;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core.Languages;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Web;

/// <summary>The routes that list, fetch, add and delete what is in the library.</summary>
internal sealed class LibraryRoutes(Library library, Supervisor supervisor, Screenings screenings, Uploads uploads)
{
    private const string InUse = "The device is using that now. Stop it first.";

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/library", () => List());

        api.MapGet("/recordings/{id}", (string id) => Downloads.File(library.Recordings.FileOf(id), FileName(library.Recordings[id])));
        api.MapGet("/recordings/{id}/report", (string id, HttpResponse response) =>
            Downloads.Report(library.Recordings.ReportOf(id), response, Preface(library.Recordings[id])));
        api.MapGet("/recordings/{id}/overview", (string id) => Read(id, RecordingView.Describe));
        api.MapGet("/recordings/{id}/samples", (string id, double from, double seconds) =>
            Read(id, recording => RecordingView.Read(recording, from, seconds)));
        api.MapDelete("/recordings/{id}", (string id) => DeleteRecording(id));
        api.MapGet("/datasets/{id}", (string id, HttpContext context) => Archive(library.FindDataset(id), context));

        api.MapGet("/models/{id}", (string id) => Downloads.File(library.Models.FileOf(id), FileName(library.Models[id])));
        api.MapGet("/models/{id}/report", (string id, HttpResponse response) =>
            Downloads.Report(library.Models.ReportOf(id), response, library.Models[id].Warnings));
        api.MapDelete("/models/{id}", (string id) => DeleteModelAsync(id));
        api.MapPost("/models", async (string? title, HttpRequest request) =>
            new ModelStore(library).Upload(Names.Title(title, "Uploaded model"), await uploads.ReadAsync(request, ModelFile.MaxBytes)));

        api.MapGet("/protocols/{id}", (string id) => Results.Text(library.Protocols.Text(id)));
        api.MapGet("/protocols/{id}/plan", (string id, bool? whole) => MakePlan(library.Protocols[id], whole == true));
        api.MapGet("/studies/{id}/plan", (string id, bool? whole) => MakePlan(library.ProtocolOf(library.Studies[id]), whole == true));
        api.MapDelete("/protocols/{id}", (string id) => library.Protocols.Delete(id));
        api.MapPut("/protocols/{id}", (string id, string? revision, HttpRequest request) => SaveProtocolAsync(id, revision, request));

        api.MapGet("/pictures/{category}/{id}", (string category, string id) => Show(library.Pictures.Find(category, id)));
        api.MapDelete("/pictures/{category}", (string category) => library.Pictures.Delete(category));
        api.MapPost("/pictures", (string category, HttpRequest request) => AddPictureAsync(category, request));
    }

    private static string FileName(RecordingEntry recording) => recording.FileName is { } own
        ? $"{RecordingEntry.Labelled(Path.GetFileNameWithoutExtension(own), recording.Origin)}.bdf"
        : $"{recording.Protocol}-{recording.Id}.bdf";

    private static string FileName(ModelEntry model) =>
        $"{RecordingEntry.Labelled(Names.Slug(model.Title), model.Synthetic ? Origin.Synthetic : null)}.edge";

    /// <summary>The trainer is not told whose session it screens, so that a corrected code is right here too.</summary>
    private IEnumerable<string> Preface(RecordingEntry session)
    {
        Language language = library.Languages.Chosen;
        IEnumerable<string> warnings = session.Sheet?.AllWarnings() ?? [];
        return [$"{language.Say("result.participant")} {session.Participant}", .. warnings.Select(language.Translate)];
    }

    private static IResult Show(Picture picture) => Results.File(picture.Path, picture.ContentType);

    /// <summary>An edit, so that the list never shows half of one.</summary>
    private Catalogue List() => library.Edit(() => new Catalogue(
        library.Recordings.All,
        library.Datasets,
        library.Models.All,
        library.Protocols.All,
        library.TargetBoards.All,
        library.Pictures.All.CountBy(picture => picture.Category).ToDictionary(),
        library.FreeBytes,
        library.Studies.All,
        library.Notes.All,
        LanguageRoutes.ForPages(library),
        library.Languages.All,
        new Roster(library).Revisions(),
        Balance.OfStudies(library)));

    private T Read<T>(string id, Func<Recording, T> read)
    {
        using Recording recording = RecordingFile.Open(library.Recordings.FileOf(library.Recordings[id].Id));
        return read(recording);
    }

    private void DeleteRecording(string id) => library.Edit(() =>
        library.Recordings.Delete(
            id != supervisor.ActiveRecording?.Id ? library.Recordings[id].Id : throw RefusalException.Conflict(InUse)));

    private async Task DeleteModelAsync(string id)
    {
        if (id == supervisor.Model || id == library.Recordings.Find(supervisor.ActiveRecording?.Id)?.Model)
        {
            throw RefusalException.Conflict(InUse);
        }

        // Without their model they could never get a result.
        await screenings.SettleAsync(session => session.Model == id);
        new ModelStore(library).Delete(id);
    }

    private async Task SaveProtocolAsync(string id, string? revision, HttpRequest request)
    {
        string text = Encoding.UTF8.GetString(await uploads.ReadAsync(request, ProtocolFolder.MaxBytes));
        library.Edit(() => library.Protocols.Save(id, text, revision));
    }

    private Plan MakePlan(Protocol protocol, bool whole)
    {
        var pictures =
            library.Pictures.All.ToLookup(picture => picture.Category, picture => $"/api/pictures/{picture.Category}/{picture.Id}");
        var planner = new Planner(protocol, pictures, Random.Shared) { Language = library.Languages.Chosen };
        return new Plan(protocol, planner.Plan(whole ? protocol.Runs : 1));
    }

    private async Task AddPictureAsync(string category, HttpRequest request)
    {
        byte[] bytes = await uploads.ReadAsync(request, PictureFolder.MaxBytes);
        library.CheckRoom(bytes.Length);
        library.Pictures.Add(Names.Slug(category), bytes);
    }

    /// <summary>A dataset as a zip file that edge-trainer reads once it is unpacked.</summary>
    private IResult Archive(Dataset dataset, HttpContext context) => Downloads.Zip($"{dataset.Id}.zip", context, zip =>
    {
        using (var manifest = new StreamWriter(zip.CreateEntry("recordings.csv").Open()))
        {
            manifest.Write(dataset.Manifest("", library.NoteOf));
        }

        foreach (string path in dataset.Recordings.Select(run => library.Recordings.FileOf(run.Id)))
        {
            zip.CreateEntryFromFile(path, Path.GetFileName(path), CompressionLevel.Fastest);
        }
    });
}
