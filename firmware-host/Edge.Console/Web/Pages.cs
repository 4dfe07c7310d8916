using System.Reflection;

namespace Edge.Console.Web;

/// <summary>Serves the pages that are embedded in the program.</summary>
internal static class Pages
{
    private const string Prefix = "pages";

    public static void Map(IEndpointRouteBuilder routes)
    {
        Assembly program = Assembly.GetExecutingAssembly();
        foreach (string name in program.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            string path = name[Prefix.Length..].Replace('\\', '/');
            string type = ContentType(name);
            routes.MapGet(path == "/index.html" ? "/" : path, () => Results.Stream(program.GetManifestResourceStream(name)!, type));
        }
    }

    private static string ContentType(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "application/octet-stream",
    };
}
