using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Edge.Console.Children;
using Edge.Console.Device;
using Edge.Console.Feed;
using Edge.Console.Imports;
using Edge.Console.Input;
using Edge.Console.Jobs;
using Edge.Console.Setup;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Edge.Console.Web;

/// <summary>Puts the console together, and runs it until SIGINT or SIGTERM.</summary>
internal static class Server
{
    private const int MaxConnections = 128;

    public static async Task RunAsync(Settings settings, TextWriter log)
    {
        string host = Sibling.Host;
        using Library library = Library.Open(settings.Data, log);
        new Roster(library).FinishPending(log);
        Upgrade.Run(library);
        Salvage.Run(library, log);

        IPAddress[] addresses = [.. Reachable(settings.Listen.Address)];
        Certificates? https = Certificates.Load(settings, library, addresses, log);
        await using WebApplication app = Build(settings.Listen, https?.Options);
        Task shutdown = Task.Delay(Timeout.Infinite, app.Lifetime.ApplicationStopping);

        var feed = new Broadcast();
        var memory = new DeviceMemory(library.PathOf("device.json"), log);
        var source = new Source(settings, memory);
        using var supervisor = new Supervisor(host, source, feed, settings.ParkAfter, log);
        var device = new Operator(supervisor, source, memory, library, feed);
        var jobs = new JobRunner(feed);
        using var importer = new Importer(library, jobs);
        var screenings = new Screenings(library, shutdown);
        library.Changed += () => feed.Publish("""{"type":"library"}""");
        supervisor.RecordingClosed += id => _ = screenings.SettleAsync(session => session.Id == id);
        supervisor.Announce(memory.Settings);
        if (device.Resumption() is { } live)
        {
            supervisor.Resume(live);
        }

        string? token = settings.NeedsToken ? settings.Token ?? library.KeptToken() : null;
        RouteGroupBuilder api = MapApi(app, new Guard(settings, token), library.Clock, log);
        var uploads = new Uploads(library);
        api.MapGet("/feed", (RequestDelegate)new FeedSocket(feed, supervisor, shutdown).ServeAsync);
        ActionRoutes.MapDevice(api, device, supervisor, feed, shutdown);
        ActionRoutes.MapJobs(api, new Trainer(library, jobs), new SyntheticCohort(source, library, jobs), jobs, shutdown);
        ActionRoutes.MapScoring(api, screenings, new ModelTester(library, shutdown));
        new LibraryRoutes(library, supervisor, screenings, uploads).Map(api);
        new LanguageRoutes(library, uploads).Map(api);
        new TargetBoardRoutes(library, uploads).Map(api);
        new StudyRoutes(library, supervisor, jobs, screenings, uploads, importer).Map(api);
        new ImportRoutes(library, importer, uploads, shutdown).Map(api);

        https?.Map(app);
        await ListenAsync(app, settings.Listen);
        string? name = ListensEverywhere(settings.Listen.Address) ? Guard.MachineNames[^1] : null;
        Greeting.Print(addresses, name, new Uri(app.Urls.First()), token, log);
        https?.Describe(log);
        log.WriteLine($"Library: {settings.Data}");
        log.WriteLine("With electrodes on a person, run the Pi and everything cabled to it from a battery. Ctrl-C stops the console.");
        await supervisor.RunAsync(app.Lifetime.ApplicationStopping);
        await Task.WhenAll(jobs.CancelAsync(), screenings.IdleAsync(), app.StopAsync());
    }

    /// <summary>The pages, and the guarded group that the routes go in.</summary>
    private static RouteGroupBuilder MapApi(WebApplication app, Guard guard, WallClock clock, TextWriter log)
    {
        app.Use((context, next) => Errors.CatchAsync(context, next, log));
        app.Use(guard.InvokeAsync);
        app.Use((context, next) =>
        {
            // Only requests that passed the guard may set the date.
            if (context.Request.Path.StartsWithSegments("/api"))
            {
                clock.Tell(context.Request.Headers[WallClock.Header]);
            }

            return next(context);
        });
        app.UseWebSockets();
        Pages.Map(app);
        RouteGroupBuilder api = app.MapGroup("/api");
        api.MapPost("/session", (HttpContext context) => guard.SignIn(context));
        return api;
    }

    /// <summary>An empty builder reads no appsettings.json and no ASPNETCORE_URLS, so nothing else can widen the address.</summary>
    private static WebApplication Build(IPEndPoint address, HttpsConnectionAdapterOptions? https)
    {
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(address, listener =>
            {
                // The feed bounds its socket's buffer, and so needs a connection of its own.
                listener.Protocols = HttpProtocols.Http1;
                if (https is not null)
                {
                    listener.UseHttps(https);
                }
            });
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Limits.MaxRequestBodySize = Errors.MaxRequestBytes;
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

    private static bool ListensEverywhere(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static IEnumerable<IPAddress> Reachable(IPAddress listening)
    {
        if (!ListensEverywhere(listening))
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
