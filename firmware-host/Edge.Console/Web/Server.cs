using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Edge.Console.Children;
using Edge.Console.Device;
using Edge.Console.Feed;
using Edge.Console.Jobs;
using Edge.Console.Setup;
using Edge.Console.Storage;
using Edge.Core;

namespace Edge.Console.Web;

/// <summary>Puts the console together, and runs it until SIGINT or SIGTERM.</summary>
internal static class Server
{
    private const int MaxConnections = 128, LargestRequest = 16 << 10;

    public static async Task RunAsync(Settings settings, TextWriter log)
    {
        string host = Sibling.Host;
        using Library library = Library.Open(settings.Data, log);
        await using WebApplication app = Build(settings.Listen);
        Task shutdown = Task.Delay(Timeout.Infinite, app.Lifetime.ApplicationStopping);

        string? token = settings.NeedsToken ? settings.Token ?? library.KeptToken() : null;
        var guard = new Guard(settings, token);
        var feed = new Broadcast();
        var source = new Source(settings);
        var supervisor = new Supervisor(host, source, feed, log);
        var jobs = new JobRunner(feed);
        library.OnChange(() => feed.Publish("""{"type":"library"}"""));

        app.Use((context, next) => Errors.CatchAsync(context, next, log));
        app.Use(guard.InvokeAsync);
        app.UseWebSockets();
        Pages.Map(app);
        RouteGroupBuilder api = app.MapGroup("/api");
        api.MapPost("/session", (HttpContext context) => guard.SignIn(context));
        api.MapGet("/feed", (RequestDelegate)new FeedSocket(feed, supervisor, shutdown).ServeAsync);
        ActionRoutes.MapDevice(api, new Operator(supervisor, source, library, feed), supervisor, feed);
        ActionRoutes.MapJobs(api, new Trainer(library, jobs), new SyntheticCohort(source, library, jobs), jobs, shutdown);
        new LibraryRoutes(library, supervisor).Map(api);

        await ListenAsync(app, settings.Listen);
        Greet(settings, new Uri(app.Urls.First()).Port, token, log);
        await supervisor.RunAsync(app.Lifetime.ApplicationStopping);
        await Task.WhenAll(jobs.CancelAsync(), app.StopAsync());
    }

    /// <summary>An empty builder reads no appsettings.json and no ASPNETCORE_URLS, so nothing else can widen the address.</summary>
    private static WebApplication Build(IPEndPoint address)
    {
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(address);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Limits.MaxRequestBodySize = LargestRequest;
        });
        builder.Services.AddRoutingCore()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<HostOptions>(hosting => hosting.ShutdownTimeout = TimeSpan.FromSeconds(3))
            .ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, WebJson.Default));
        return builder.Build();
    }

    private static async Task ListenAsync(WebApplication app, IPEndPoint address)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            string cause = $"cannot be listened on ({failure.GetBaseException().Message})";
            throw new InputException(address.ToString(), cause, "Choose another address or port with --listen.", failure);
        }
    }

    private static void Greet(Settings settings, int port, string? token, TextWriter log)
    {
        foreach (IPAddress address in Reachable(settings.Listen.Address))
        {
            // Browsers do not send what follows the #, so the token stays out of logs.
            log.WriteLine($"Open http://{new IPEndPoint(address, port)}/{(token is null ? "" : $"#token={token}")}");
        }

        if (token is not null)
        {
            log.WriteLine($"Token: {token}");
        }

        log.WriteLine($"Library: {settings.Data}");
        log.WriteLine("With electrodes on a person, run the Pi and everything cabled to it from a battery. Ctrl-C stops the console.");
    }

    private static IEnumerable<IPAddress> Reachable(IPAddress listening)
    {
        if (!listening.Equals(IPAddress.Any) && !listening.Equals(IPAddress.IPv6Any))
        {
            return [listening];
        }

        try
        {
            return NetworkInterface.GetAllNetworkInterfaces()
                .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
                .Where(address => address.AddressFamily == AddressFamily.InterNetwork)
                .OrderBy(IPAddress.IsLoopback);
        }
        catch (NetworkInformationException)
        {
            // A hardened service may not list the interfaces.
            return [IPAddress.Loopback];
        }
    }
}
