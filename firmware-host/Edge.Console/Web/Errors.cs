using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Core;

namespace Edge.Console.Web;

/// <summary>Turns a failed request into a status and one sentence, never a stack trace.</summary>
internal static class Errors
{
    /// <summary>Routes that take a file set their own limit.</summary>
    public const int MaxRequestBytes = 16 << 10;

    public static async Task CatchAsync(HttpContext context, RequestDelegate next, TextWriter log)
    {
        try
        {
            await next(context);

            // The framework refuses some requests itself, with a status and no words.
            if (context.Response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest and int refused })
            {
                await WriteAsync(context.Response, refused, Explain(refused));
            }
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            (int status, string message) = failure switch
            {
                RefusalException refusal => ((int)refusal.Status, refusal.Message),
                InputException => (StatusCodes.Status400BadRequest, failure.Message),
                BadHttpRequestException bad => (bad.StatusCode, Explain(bad.StatusCode)),
                JsonException => (StatusCodes.Status400BadRequest, Explain(StatusCodes.Status400BadRequest)),
                _ => (StatusCodes.Status500InternalServerError, $"The console could not do that: {failure.Message}"),
            };
            if (status == StatusCodes.Status500InternalServerError)
            {
                await log.WriteLineAsync(message);
            }

            await WriteAsync(context.Response, status, message, (failure as RefusalException)?.Question);
        }
    }

    private static string Explain(int status) => status switch
    {
        StatusCodes.Status404NotFound => "There is no such route.",
        StatusCodes.Status405MethodNotAllowed => "This route does not take that method.",
        StatusCodes.Status413PayloadTooLarge => $"The request is over the limit of {MaxRequestBytes >> 10} KB. Send less at a time.",
        _ => "The request is not the JSON that this route takes.",
    };

    private static Task WriteAsync(HttpResponse response, int status, string message, JsonNode? question = null)
    {
        JsonNode body = JsonSerializer.SerializeToNode(new Problem(ServerPaths.Remove(message)), WebJson.Default.Problem)!;
        if (question is not null)
        {
            body["question"] = question;
        }

        response.StatusCode = status;
        response.ContentType = "application/json; charset=utf-8";
        return response.WriteAsync(body.ToJsonString());
    }
}
