using System.IO.Compression;
using System.Net;
using System.Text;
using Edge.Console.Device;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Core.Models;
using Microsoft.AspNetCore.Http.Features;

namespace Edge.Console.Web;

/// <summary>The routes that list, fetch, add and delete what is in the library.</summary>
internal sealed class LibraryRoutes(Library library, Supervisor supervisor)
{
    /// <summary>A report has its own styles and pictures, and may neither run script nor reach the console.</summary>
    private const string ReportPolicy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";
    private const string Binary = "application/octet-stream";
    private const int MaxUploadsAtOnce = 2;

    private int _uploads;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/library", () => List());

        api.MapGet("/recordings/{id}", (string id) => Download(library.Recordings.FileOf(id), FileName(library.Recordings[id])));
        api.MapGet("/recordings/{id}/report", (string id, HttpResponse response) => Report(library.Recordings.ReportOf(id), response));
        api.MapDelete("/recordings/{id}", (string id) => Delete(library.Recordings, id, supervisor.ActiveRecording?.Id));
        api.MapGet("/datasets/{id}", (string id, HttpContext context) => Archive(library.FindDataset(id), context));

        api.MapGet("/models/{id}", (string id) => Download(library.Models.FileOf(id), FileName(library.Models[id])));
        api.MapGet("/models/{id}/report", (string id, HttpResponse response) => Report(library.Models.ReportOf(id), response));
        api.MapDelete("/models/{id}", (string id) => Delete(library.Models, id, supervisor.State.Model));
        api.MapPost("/models", async (string? title, HttpRequest request) =>
            library.AddModel(Names.Title(title, "Uploaded model"), await ReadAsync(request, ModelFile.MaxBytes)));

        api.MapGet("/protocols/{id}", (string id) => Results.Text(library.Protocols.Text(id)));
        api.MapGet("/protocols/{id}/plan", (string id, bool? whole) => MakePlan(library.Protocols[id], whole == true));
        api.MapDelete("/protocols/{id}", (string id) => library.Protocols.Delete(id));
        api.MapPut("/protocols/{id}", async (string id, HttpRequest request) =>
            library.Protocols.Save(id, Encoding.UTF8.GetString(await ReadAsync(request, ProtocolFile.MaxBytes))));

        api.MapGet("/pictures/{category}/{id}", (string category, string id) => Show(library.Pictures.Find(category, id)));
        api.MapDelete("/pictures/{category}", (string category) => library.Pictures.Delete(category));
        api.MapPost("/pictures", (string category, HttpRequest request) => AddPictureAsync(category, request));
    }

    private static string FileName(RecordingEntry recording) => $"{recording.Protocol}-{recording.Id}.bdf";

    private static string FileName(ModelEntry model) =>
        $"{RecordingEntry.Labelled(Names.Slug(model.Title), model.Source?.Origin ?? Origin.Headset)}.edge";

    private static IResult Download(string path, string name) => Results.File(Existing(path), Binary, name);

    private static IResult Show(Picture picture) => Results.File(picture.Path, picture.ContentType);

    private static IResult Report(string path, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = ReportPolicy;
        return Results.File(Existing(path), "text/html; charset=utf-8");
    }

    private static string Existing(string path) => File.Exists(path) ? path : throw RefusalException.Missing("file");

    private static void Delete<T>(Shelf<T> shelf, string id, string? inUse)
        where T : class, IEntry =>
        shelf.Delete(id != inUse ? shelf[id].Id : throw RefusalException.Conflict("The device is using that now. Stop it first."));

    private Catalogue List() => new(
        library.Recordings.All,
        library.Datasets,
        library.Models.All,
        library.Protocols.All,
        library.Pictures.All.CountBy(picture => picture.Category).ToDictionary(),
        library.FreeBytes);

    private Plan MakePlan(Protocol protocol, bool whole)
    {
        var pictures =
            library.Pictures.All.ToLookup(picture => picture.Category, picture => $"/api/pictures/{picture.Category}/{picture.Id}");
        return new Plan(protocol, new Planner(protocol, pictures, Random.Shared).Plan(whole ? protocol.Runs : 1));
    }

    private async Task AddPictureAsync(string category, HttpRequest request)
    {
        byte[] bytes = await ReadAsync(request, PictureFolder.MaxBytes);
        library.CheckRoom(bytes.Length);
        library.Pictures.Add(Names.Slug(category), bytes);
    }

    /// <summary>A dataset as a zip file that edge-trainer reads once it is unpacked.</summary>
    private IResult Archive(Dataset dataset, HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(WriteAsync, "application/zip", $"{dataset.Id}.zip");

        async Task WriteAsync(Stream body)
        {
            await using var zip = new ZipArchive(body, ZipArchiveMode.Create, leaveOpen: true);
            await using (var manifest = new StreamWriter(await zip.CreateEntry("recordings.csv").OpenAsync()))
            {
                await manifest.WriteAsync(dataset.Manifest(""));
            }

            foreach (string path in dataset.Recordings.Select(run => library.Recordings.FileOf(run.Id)))
            {
                await zip.CreateEntryFromFileAsync(path, Path.GetFileName(path), CompressionLevel.Fastest, context.RequestAborted);
            }
        }
    }

    /// <summary>Reads an upload into memory. One that states too great a length is refused before any of it is read.</summary>
    private async Task<byte[]> ReadAsync(HttpRequest request, int maxBytes)
    {
        if (request.ContentLength is not { } length || length > maxBytes)
        {
            throw request.ContentLength is null
                ? new RefusalException(HttpStatusCode.LengthRequired, "An upload must state its length.")
                : new RefusalException(HttpStatusCode.RequestEntityTooLarge, $"That file is over the limit of {maxBytes >> 10} KB.");
        }

        try
        {
            if (Interlocked.Increment(ref _uploads) > MaxUploadsAtOnce)
            {
                throw new RefusalException(HttpStatusCode.TooManyRequests, "Other uploads are in progress. Try again after them.");
            }

            request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
            byte[] bytes = new byte[length];
            await request.Body.ReadExactlyAsync(bytes, request.HttpContext.RequestAborted);
            return bytes;
        }
        finally
        {
            Interlocked.Decrement(ref _uploads);
        }
    }
}
