using System.Text.Json;
using Edge.Console.Imports;
using Edge.Console.Input;
using Edge.Console.Storage;

namespace Edge.Console.Web;

/// <summary>The routes that bring in recordings from elsewhere: many by steps, or one at once.</summary>
internal sealed class ImportRoutes(Library library, Importer importer, Uploads uploads, Task shutdown)
{
    private const string UploadName = "upload";

    /// <summary>Room for a row of each file that an import may have.</summary>
    private const int MaxRequestBytes = 8 << 20;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/imports", () => importer.Open());
        api.MapPut("/imports/{id}/files", (string id, string path, HttpRequest request) => ReceiveAsync(id, path, request));
        api.MapGet("/imports/{id}/review", (string id, string? table) => importer.ReviewAsync(id, table, shutdown));
        api.MapPost("/imports/{id}", (string id, HttpRequest request) => StartAsync(id, request));
        api.MapGet("/imports/{id}", (string id) => importer.StateOf(id));
        api.MapDelete("/imports/{id}", (string id) => importer.Close(id));
        api.MapPost("/recordings", (HttpRequest request) => ImportOneAsync(request));
    }

    private async Task ReceiveAsync(string id, string path, HttpRequest request)
    {
        // An import that is closed is refused before its file is read.
        _ = importer.StateOf(id);
        long maxBytes = SentFiles.IsZip(path) ? ZipLimits.MaxBytes : SentFiles.MaxFileBytes;
        await uploads.UseAsync(request, maxBytes, UploadName, work => Task.Run(() =>
        {
            importer.Add(id, path, work.PathOf(UploadName));
            return true;
        }));
    }

    private async Task StartAsync(string id, HttpRequest request)
    {
        byte[] body = await uploads.ReadAsync(request, MaxRequestBytes);
        importer.Start(id, JsonSerializer.Deserialize(body, ImportJson.Default.ImportRequest) ?? throw new JsonException());
    }

    /// <summary>Without a study's title, the words of the file's name stand for it, so that two tasks are not pooled.</summary>
    private Task<RecordingEntry> ImportOneAsync(HttpRequest request)
    {
        string Given(string name) => request.Query[name].ToString();
        string file = Names.Title(Path.GetFileName(Given("name").Replace('\\', '/')).TrimStart('.'), UploadName);
        var row = new ImportRow(file)
        {
            Participant = Names.Participant(Given("participant")),
            Group = Given("group"),
            Label = Given("label"),
            Options = ImportRow.OptionNames.ToDictionary(name => name, name => Given(name == ImportRow.ChannelNames ? "channels" : name)),
        };
        string study = Names.Title(Given("study"), ImportSurvey.TaskWords(file, row.Participant));
        return uploads.UseAsync(request, SentFiles.MaxFileBytes, UploadName, async work =>
        {
            using var files = new SentFiles(library);
            File.Move(work.PathOf(UploadName), files.PathOf(file));
            ImportRow done = await new RecordingImport(library, files, study, shutdown).ConvertAsync(row);
            return done.Problem is { } problem ? throw RefusalException.Conflict(problem) : library.Recordings[done.Recording];
        });
    }
}
