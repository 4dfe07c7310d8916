using System.Net;
using System.Security.Cryptography;
using System.Text;
using Edge.Console.Input;
using Edge.Console.Setup;

namespace Edge.Console.Web;

/// <summary>Decides who may ask. Pages hold no data and are open to all; everything under /api is guarded.</summary>
internal sealed class Guard(Settings settings, string? token)
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static readonly string[] MachineNames = [Environment.MachineName, $"{Environment.MachineName}.local"];

    private readonly HashSet<string> _names =
        new(["localhost", .. settings.Hosts, .. settings.IsLoopback ? [] : MachineNames], StringComparer.OrdinalIgnoreCase);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        HttpRequest request = context.Request;
        if (!KnowsHost(request.Host.Host))
        {
            throw new RefusalException(
                HttpStatusCode.Forbidden, "The console does not answer to this name. Use its address, or add the name to --hosts.");
        }

        if (request.Path.StartsWithSegments("/api"))
        {
            bool isGuest = IsFromAnotherSite(request);
            if (isGuest && !(request.Path == "/api/feed" && settings.AllowedOrigins.Contains(request.Headers.Origin.ToString())))
            {
                throw new RefusalException(
                    HttpStatusCode.Forbidden, "Pages of other sites may use only the feed, and only if --allow-origin names them.");
            }

            // A browser adds the cookie by itself, even for a page on another port, so it does not show that a guest has the token.
            string? cookie = isGuest ? null : request.Cookies[CookieName(request)];
            if (token is not null && !Matches(Bearer(request)) && !Matches(cookie) && !Matches(Subprotocol(request)))
            {
                throw new RefusalException(HttpStatusCode.Unauthorized, "That needs the token which edge-console showed when it started.");
            }
        }

        return next(context);
    }

    /// <summary>Swaps a request's token for a cookie, which links and the WebSocket carry too, and scripts cannot read.</summary>
    public void SignIn(HttpContext context)
    {
        if (token is not null)
        {
            var options = new CookieOptions
            {
                HttpOnly = true,
                Secure = context.Request.IsHttps,
                SameSite = SameSiteMode.Strict,
                Path = "/api",
                MaxAge = TimeSpan.FromDays(30),
            };
            context.Response.Cookies.Append(CookieName(context.Request), token, options);
        }
    }

    /// <summary>
    /// Another site can point its own name at this machine (DNS rebinding), but cannot make a browser send a bare address.
    /// </summary>
    public bool KnowsHost(string host) =>
        _names.Contains(host)
            || (IPAddress.TryParse(host, out IPAddress? address) && (!settings.IsLoopback || IPAddress.IsLoopback(address)));

    private static bool IsFromAnotherSite(HttpRequest request)
    {
        string? origin = request.Headers.Origin;
        string? site = request.Headers["Sec-Fetch-Site"];
        return site is not (null or "same-origin" or "none")
            || (origin is not null && origin != $"http://{request.Host.Value}" && origin != $"https://{request.Host.Value}");
    }

    private static string? Bearer(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ') is ["Bearer", string given] ? given : null;

    /// <summary>A page cannot give a WebSocket a header, but it can offer the subprotocols "edge" and the token.</summary>
    private static string? Subprotocol(HttpRequest request) =>
        request.Headers.GetCommaSeparatedValues("Sec-WebSocket-Protocol") is [FeedSocket.Subprotocol, string given] ? given : null;

    /// <summary>Browsers share cookies between ports, so two consoles on one machine need two names.</summary>
    private static string CookieName(HttpRequest request) => $"edge-{request.Host.Port}";

    private bool Matches(string? given) =>
        given is not null && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token!));
}
