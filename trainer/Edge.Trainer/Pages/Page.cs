namespace Edge.Trainer.Pages;

/// <summary>The shell of every page that the trainer writes: one file, with no script and no request.</summary>
internal static class Page
{
    private static readonly Markup Style = ReadStyle();

    /// <param name="kind">What sort of page it is, above the title.</param>
    /// <param name="title">What it is about.</param>
    /// <param name="body">Its parts.</param>
    public static string Write(string kind, string title, params IEnumerable<Markup> body) => Markup.Of($"""
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        <title>{kind}: {title}</title>
        <style>{Style}</style></head>
        <body><header><p>Edge · {kind}</p><h1>{title}</h1></header>
        <main>{body}</main>
        <footer>Edge {typeof(Page).Assembly.GetName().Version?.ToString(3)} is a research tool, not a medical device.</footer></body></html>

        """).ToString();

    private static Markup ReadStyle()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), "page.css")!);
        return Markup.Trusted(reader.ReadToEnd());
    }
}
