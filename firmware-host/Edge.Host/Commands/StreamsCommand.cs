using System.CommandLine;
using Edge.Host.Lsl;
using Edge.Host.Reporting;

namespace Edge.Host.Commands;

internal sealed class StreamsCommand : Command
{
    private const double DefaultSeconds = 2;

    public StreamsCommand()
        : base("streams", """
            List the LSL streams in sight.
            Example: edge-host streams --json
            """)
    {
        Option<string> seconds = this.Text("--seconds", "N", $"How long to look [default: {DefaultSeconds}]");
        Option<bool> json = this.Switch("--json", "Print one JSON object");
        SetAction(parsed =>
        {
            double wait = parsed.Number(seconds, 0.1, 60) ?? DefaultSeconds;
            LslListing[] streams = LslDirectory.List(LibLsl.Load(), wait);
            if (parsed.GetValue(json))
            {
                PrintJson(streams);
            }
            else
            {
                PrintText(streams);
            }
        });
    }

    private static void PrintJson(LslListing[] streams) => Terminal.PrintJson(json => json.WriteObjects("streams", streams, stream =>
    {
        json.WriteString("name", stream.Name);
        json.WriteString("type", stream.Type);
        json.WriteNumber("channels", stream.Channels);
        json.WriteNumber("rate", double.IsFinite(stream.Rate) ? stream.Rate : 0);
        json.WriteBoolean("text", stream.IsText);
        json.WriteString("host", stream.Host);
        json.WriteString("sourceId", stream.SourceId);
    }));

    private static void PrintText(LslListing[] streams)
    {
        Terminal.Print(streams.Length == 0
            ? "No LSL stream is in sight. Start its sender, on the same network and through any firewall."
            : $"{"Name",-24} {"Type",-14} {"Channels",8} {"Rate",10}  Host and source ID");
        foreach (LslListing stream in streams)
        {
            string rate = stream.Rate == 0 ? "irregular" : $"{stream.Rate:G6} Hz";
            Terminal.Print($"{stream.Name,-24} {stream.Type,-14} {stream.Channels,8} {rate,10}  {stream.Host}  {stream.SourceId}");
        }
    }
}
