using System.Text;
using Edge.Console.Children;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Core.Models;

namespace Edge.Console.Web;

/// <summary>The routes for boards: their files, their layouts on a given screen, and their voice.</summary>
internal sealed class TargetBoardRoutes(Library library, Uploads uploads)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/boards/{id}", (string id) => Results.Text(library.TargetBoards.Text(id)));
        api.MapDelete("/boards/{id}", (string id) => library.TargetBoards.Delete(id));
        api.MapPut("/boards/{id}", async (string id, HttpRequest request) =>
            library.TargetBoards.Save(id, Encoding.UTF8.GetString(await uploads.ReadAsync(request, TargetBoardFolder.MaxBytes))));
        api.MapGet("/boards/{id}/layout", (string id, double refresh) => Layout.Of(library.TargetBoards[id].Calibration(refresh)));
        api.MapPost("/boards/{id}/study", (string id, double refresh) => library.FreezeBoard(id, refresh));

        api.MapGet("/models/{id}/layout", (string id) => LayoutOf(library.Models[id]));
        api.MapPost("/speech", async (SpeechRequest request) =>
            Results.Bytes(await Speech.RenderAsync(request.Text, library.Languages.Chosen.Tag), "audio/wav"));
    }

    private Layout LayoutOf(ModelEntry model)
    {
        string? idle = model.IdleClass ?? model.Classes.ElementAtOrDefault(IdleNames.IndexAmong(model.Classes));
        return Layout.Of([.. model.Classes.Where(name => name != idle)], library.Studies.Find(model.Study)?.Frozen);
    }
}
