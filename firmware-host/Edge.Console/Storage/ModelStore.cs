using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Console.Input;
using Edge.Core.Models;

namespace Edge.Console.Storage;

/// <summary>Adds and deletes models, so that one that leaves the library and comes back is still known for what it is.</summary>
internal sealed class ModelStore(Library library)
{
    public const string ModelName = "model.edge", ReportName = "report.html";

    /// <summary>The parts of a held-out score that cannot name a person. A file of format 1 does not carry them.</summary>
    private static readonly string[] AnonymousFields =
        ["split", "balancedAccuracy", "interval", "chance", "betterThanChance", "rejectRate", "acceptedAccuracy"];

    /// <summary>Moves in the model, and any report, that a job left in its folder.</summary>
    public void Keep(ModelEntry entry, WorkFolder work) => library.Edit(() =>
    {
        // The notes go first: without their file they are not listed, whereas a file without notes would belong to nobody.
        bool hasReport = File.Exists(work.PathOf(ReportName));
        library.Models.Save(entry with { HasReport = hasReport });
        if (hasReport)
        {
            work.Keep(ReportName, library.Models.ReportOf(entry.Id));
        }

        work.Keep(ModelName, library.Models.FileOf(entry.Id));
    });

    public ModelEntry Upload(string title, byte[] bytes)
    {
        DateTimeOffset now = library.Clock.Now;
        var entry = ModelEntry.Describe(Names.Fresh(now), now, title, ModelFile.Parse(bytes, title), bytes.Length);
        library.CheckRoom(bytes.Length);
        using WorkFolder work = library.NewWorkFolder();
        File.WriteAllBytes(work.PathOf(ModelName), bytes);
        return library.Edit(() =>
        {
            ModelEntry known = Recognise(entry, Names.Digest(bytes));
            if (new ErasedIds(library.Erasures.All).Covers(known))
            {
                throw RefusalException.Conflict($"{title} learnt from someone who has been erased. Train it again without them.");
            }

            Keep(known, work);
            return library.Models[entry.Id];
        });
    }

    public void Delete(string id) => library.Edit(() =>
    {
        ModelEntry model = library.Models[id];
        if (File.Exists(library.Models.FileOf(id)))
        {
            library.ModelOrigins.Save(OriginOf(model));
        }

        library.Models.Delete(id);
    });

    /// <summary>An upload, with what the library knows of a model that has the same bytes.</summary>
    public ModelEntry Recognise(ModelEntry upload, string digest)
    {
        ModelOrigin? origin = library.Models.All
            .Where(model => model.Bytes == upload.Bytes)
            .OrderBy(model => model.Source is null)
            .Select(OriginOf)
            .FirstOrDefault(twin => twin.Id == digest) ?? library.ModelOrigins.Find(digest);

        // A file of format 1 cannot say that it is synthetic, but the name that it was downloaded under does.
        bool synthetic = upload.Synthetic || upload.Title.Contains("-synthetic", StringComparison.Ordinal);
        if (origin is null)
        {
            return upload with { Synthetic = synthetic };
        }

        RecordingEntry[] runs = [.. origin.Recordings.Select(library.Recordings.Find).OfType<RecordingEntry>()];
        return upload with
        {
            Synthetic = synthetic || origin.Synthetic,
            Study = origin.Study ?? upload.Study,
            Recordings = origin.Recordings,
            Warnings = origin.Warnings,
            HeldOut = upload.HeldOut ?? origin.HeldOut,
            Source = runs.Length == 0 ? null : new Dataset("", runs, []).Source,
        };
    }

    private static JsonElement? Anonymous(JsonElement? heldOut)
    {
        if (heldOut is not { ValueKind: JsonValueKind.Object } score)
        {
            return null;
        }

        var kept = new JsonObject();
        foreach (JsonProperty field in score.EnumerateObject().Where(field => AnonymousFields.Contains(field.Name)))
        {
            kept[field.Name] = JsonNode.Parse(field.Value.GetRawText());
        }

        return JsonElement.Parse(kept.ToJsonString());
    }

    private ModelOrigin OriginOf(ModelEntry model)
    {
        string digest = Names.Digest(File.ReadAllBytes(library.Models.FileOf(model.Id)));
        return new ModelOrigin(
            digest, model.Created, model.Synthetic, model.Study, model.Recordings, model.Warnings, Anonymous(model.HeldOut));
    }
}
