using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Core;

namespace Edge.Console.Web;

/// <summary>Turns a failed request into a status and one sentence, never a stack trace.</summary>
internal static class Errors
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next, TextWriter log)
    {
        try
        {
            await next(context);
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            (int status, string message) = failure switch
            {
                RefusalException refusal => ((int)refusal.Status, refusal.Message),
                InputException => (StatusCodes.Status400BadRequest, failure.Message),
                BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } bad => (bad.StatusCode, bad.Message),
                BadHttpRequestException bad => (bad.StatusCode, "The request is not the JSON that this route takes."),
                JsonException => (StatusCodes.Status400BadRequest, "The request is not the JSON that this route takes."),
                _ => (StatusCodes.Status500InternalServerError, $"The console could not do that: {failure.Message}"),
            };
            if (status == StatusCodes.Status500InternalServerError)
            {
                await log.WriteLineAsync(message);
            }

            context.Response.StatusCode = status;
            await context.Response.WriteAsJsonAsync(new Problem(ServerPaths.Remove(message)), WebJson.Default.Problem);
        }
    }
}
