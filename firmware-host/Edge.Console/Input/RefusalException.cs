using System.Net;
using System.Text.Json.Nodes;

namespace Edge.Console.Input;

/// <summary>A well-formed request that cannot be met. The message is fit to show.</summary>
internal sealed class RefusalException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status { get; } = status;

    /// <summary>What a page needs in order to ask for the answers that the request lacks.</summary>
    public JsonNode? Question { get; init; }

    public static RefusalException Missing(string kind) =>
        new(HttpStatusCode.NotFound, $"There is no such {kind}. It may have been deleted.");

    /// <summary>Refuses a write whose writer did not see the latest one. One that states no revision is taken at its word.</summary>
    public static void ThrowIfStale(string? seen, string current, string subject)
    {
        if (seen is not null && seen != current)
        {
            throw new RefusalException(
                HttpStatusCode.PreconditionFailed, $"{subject} was changed elsewhere after this page read it. Nothing was saved.");
        }
    }

    public static RefusalException Conflict(string message) => new(HttpStatusCode.Conflict, message);
}
