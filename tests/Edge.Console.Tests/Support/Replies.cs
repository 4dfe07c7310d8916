using System.Net;
using System.Text.Json;

namespace Edge.Console.Tests.Support;

/// <summary>Short ways to read what the console answers.</summary>
internal static class Replies
{
    public static string? Text(this JsonElement json, string name) => json.GetProperty(name).GetString();

    public static double Number(this JsonElement json, string name) => json.GetProperty(name).GetDouble();

    public static bool Flag(this JsonElement json, string name) => json.GetProperty(name).GetBoolean();

    public static string[] Texts(this JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray().Select(item => item.ToString())];

    /// <summary>Checks the status, and gives the body.</summary>
    public static async Task<string> ExpectAsync(this Task<HttpResponseMessage> request, HttpStatusCode status = HttpStatusCode.OK)
    {
        using HttpResponseMessage response = await request;
        string body = await response.Content.ReadAsStringAsync();
        Assert.True(
            response.StatusCode == status, $"{response.RequestMessage?.RequestUri} gave {response.StatusCode}, not {status}: {body}");
        return body;
    }

    public static async Task<JsonElement> JsonAsync(this Task<HttpResponseMessage> response) =>
        JsonElement.Parse(await response.ExpectAsync());

    /// <summary>Checks the status of a refusal, and gives its message.</summary>
    public static async Task<string> RefusedAsync(this Task<HttpResponseMessage> response, HttpStatusCode status) =>
        JsonElement.Parse(await response.ExpectAsync(status)).Text("error")!;
}
