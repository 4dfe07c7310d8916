using System.IO.Compression;
using System.Net;
using Edge.Console.Input;
using Edge.Console.Storage;
using Microsoft.AspNetCore.Http.Features;

namespace Edge.Console.Web;

/// <summary>Sends files, reports and archives.</summary>
internal static class Downloads
{
    /// <summary>A report has its own styles and pictures, and may neither run script nor reach the console.</summary>
    private const string ReportPolicy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

    public static IResult File(string path, string name) => Results.File(Existing(path), "application/octet-stream", name);

    /// <param name="path">The trainer's page.</param>
    /// <param name="response">Gets the policy.</param>
    /// <param name="preface">Lines of text to put under its title.</param>
    public static IResult Report(string path, HttpResponse response, params IEnumerable<string> preface)
    {
        const string TitleEnd = "</h1>";
        string page = ServerPaths.Remove(System.IO.File.ReadAllText(Existing(path)));
        if (page.IndexOf(TitleEnd, StringComparison.Ordinal) is >= 0 and int title)
        {
            page =
                page.Insert(title + TitleEnd.Length, string.Concat(preface.Select(line => $"<p><b>{WebUtility.HtmlEncode(line)}</b></p>")));
        }

        response.Headers.ContentSecurityPolicy = ReportPolicy;
        return Results.Text(page, "text/html; charset=utf-8");
    }

    /// <summary>A zip file that is made as it is sent, so that it needs no room on the device.</summary>
    public static IResult Zip(string name, HttpContext context, Action<ZipArchive> write)
    {
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(body => Task.Factory.StartNew(() => Write(body), TaskCreationOptions.LongRunning), "application/zip", name);

        void Write(Stream body)
        {
            // Not disposed after a failure: that would write the zip's directory, and half an archive would look whole.
            var zip = new ZipArchive(body, ZipArchiveMode.Create, leaveOpen: true);
            write(zip);
            zip.Dispose();
        }
    }

    private static string Existing(string path) => System.IO.File.Exists(path) ? path : throw RefusalException.Missing("file");
}
