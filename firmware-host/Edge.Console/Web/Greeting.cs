using System.Net;
using System.Text;
using QRCoder;

namespace Edge.Console.Web;

/// <summary>The links that the console prints when it starts.</summary>
internal static class Greeting
{
    /// <param name="addresses">Where it can be reached, the best for a phone first.</param>
    /// <param name="name">The machine's name, if it listens on whatever address it may get.</param>
    /// <param name="listening">Gives the scheme and the port.</param>
    /// <param name="token">The access token, if one is needed.</param>
    /// <param name="log">Where to print.</param>
    public static void Print(IPAddress[] addresses, string? name, Uri listening, string? token, TextWriter log)
    {
        List<string> links = [.. addresses.Select(address => Link($"{new IPEndPoint(address, listening.Port)}"))];
        links.AddRange(name is null ? [] : [Link($"{name}:{listening.Port}")]);
        links.ForEach(link => log.WriteLine($"Open {link}"));

        // A service may start before the network has given it an address.
        bool hasAddress = addresses.Any(address => !IPAddress.IsLoopback(address));
        if (hasAddress || name is not null || listening.Scheme == Uri.UriSchemeHttps)
        {
            log.Write(QrCode(hasAddress ? links[0] : links[^1], inColour: !System.Console.IsOutputRedirected));
        }

        if (token is not null)
        {
            log.WriteLine($"Token: {token}");
        }

        // Browsers do not send what follows the #, so the token stays out of logs.
        string Link(string host) => $"{listening.Scheme}://{host}/{(token is null ? "" : $"#token={token}")}";
    }

    /// <summary>Two rows of modules to a line. The blocks are the light ones, so without colour it suits a dark terminal.</summary>
    public static string QrCode(string text, bool inColour)
    {
        const string WhiteOnBlack = "\e[97;40m", Plain = "\e[0m", ByDarkHalves = "█▄▀ ";
        using QRCodeData code = QRCodeGenerator.GenerateQrCode(text, QRCodeGenerator.ECCLevel.L);
        var lines = new StringBuilder();
        for (int row = 0; row < code.ModuleMatrix.Count; row += 2)
        {
            lines.Append(inColour ? WhiteOnBlack : "");
            for (int column = 0; column < code.ModuleMatrix.Count; column++)
            {
                lines.Append(ByDarkHalves[Dark(row, column) + (2 * Dark(row + 1, column))]);
            }

            lines.AppendLine(inColour ? Plain : "");
        }

        return lines.ToString();

        int Dark(int row, int column) => row < code.ModuleMatrix.Count && code.ModuleMatrix[row][column] ? 1 : 0;
    }
}
