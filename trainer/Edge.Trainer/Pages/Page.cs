using Edge.Core.Languages;

namespace Edge.Trainer.Pages;

/// <summary>The shell of every page that the trainer writes: one file, with no script and no request.</summary>
internal static class Page
{
    private static readonly Markup Style = ReadStyle();
    private static readonly string Version = typeof(Page).Assembly.GetName().Version!.ToString(3);

    /// <param name="kind">What sort of page it is, above the title.</param>
    /// <param name="title">What it is about.</param>
    /// <param name="body">Its parts.</param>
    public static string Write(string kind, string title, params IEnumerable<Markup> body) => Write(Language.English, kind, title, body);

    /// <summary>A page for a participant.</summary>
    public static string Write(Language language, string kind, string title, params IEnumerable<Markup> body) => Markup.Of($"""
        <!doctype html>
        <html lang="{language.Tag}" dir="{language.Direction}"><head><meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        <title>{kind}: {title}</title>
        <style>{Style}</style></head>
        <body><header><p>Edge · {kind}</p><h1><bdi>{title}</bdi></h1></header>
        <main>{body}</main>
        <footer>{language.Say("sheet.footer", ("version", Version))}</footer></body></html>

        """).ToString();

    private static Markup ReadStyle()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), "page.css")!);
        return Markup.Trusted(reader.ReadToEnd());
    }
}
