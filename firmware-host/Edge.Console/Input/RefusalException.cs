using System.Net;

namespace Edge.Console.Input;

/// <summary>A well-formed request that cannot be met. The message is fit to show.</summary>
internal sealed class RefusalException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status { get; } = status;

    public static RefusalException Missing(string kind) =>
        new(HttpStatusCode.NotFound, $"There is no such {kind}. It may have been deleted.");

    public static RefusalException Conflict(string message) => new(HttpStatusCode.Conflict, message);
}
