using System.Text;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Core.Files;
using Edge.Core.Languages;

namespace Edge.Console.Web;

/// <summary>The routes that choose, give out and take in the participants' language.</summary>
internal sealed class LanguageRoutes(Library library, Uploads uploads)
{
    /// <summary>The chosen language as the pages need it: with every phrase, and with each sentence that the library keeps.</summary>
    public static Language ForPages(Library library)
    {
        Language language = library.Languages.Chosen;
        var stored = library.Recordings.All.SelectMany(run => run.Problems.Concat(run.Sheet?.Sentences() ?? []));
        return language with
        {
            Phrases = Language.English.Phrases.Keys.ToDictionary(
                key => key, key => language.Phrases.GetValueOrDefault(key) ?? Language.English.Phrases[key]),
            Texts = language.Texts.Keys.Union(stored)
                .Select(text => KeyValuePair.Create(text, language.Translate(text)))
                .Where(text => text.Key != text.Value)
                .ToDictionary(),
        };
    }

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/language", (LanguageChoice choice) => library.Languages.Choose(choice.Id));
        api.MapGet("/languages/{id}", (string id) => Download(id));
        api.MapDelete("/languages/{id}", (string id) => library.Languages.Delete(id));
        api.MapPost("/languages", async (string? name, HttpRequest request) => library.Languages.Add(
            TextFile.Decode(await uploads.ReadAsync(request, LanguageFile.MaxBytes), out _), Names.Title(name, "The file")));
    }

    private IResult Download(string id)
    {
        var protocols = library.Protocols.All.Select(listing => listing.Protocol).Concat(library.Studies.All.Select(study => study.Frozen));
        IEnumerable<string?> texts =
        [
            .. protocols.OfType<Protocol>().SelectMany(protocol => protocol.Texts()),
            .. library.TargetBoards.All.SelectMany(listing => listing.Board?.Texts() ?? []),
            .. library.Studies.All.Select(study => study.Title),
            .. library.Recordings.All.Select(run => run.Group),
            .. library.Models.All.SelectMany(model => model.Classes),
        ];
        string file = LanguageFile.Write(library.Languages[id], texts.OfType<string>());
        return Results.File(Encoding.UTF8.GetBytes(file), "application/octet-stream", id + LanguageFolder.Extension);
    }
}
