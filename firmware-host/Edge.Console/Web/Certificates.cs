using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Edge.Console.Https;
using Edge.Console.Setup;
using Edge.Console.Storage;
using Edge.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Edge.Console.Web;

/// <summary>The certificate for HTTPS: the user's own, or one that the console makes and keeps up to date.</summary>
/// <param name="Options">For the server.</param>
/// <param name="Authority">The console's own, if it has made the certificate.</param>
internal sealed record Certificates(HttpsConnectionAdapterOptions Options, Authority? Authority = null)
{
    private const string SelfMade = "self", AuthorityRoute = "/authority.crt";

    /// <summary>Null for plain HTTP.</summary>
    public static Certificates? Load(Settings settings, Library library, IPAddress[] addresses, TextWriter log)
    {
        if (settings.Https != SelfMade)
        {
            return settings.Https is { } path ? new Certificates(Read(path, settings.HttpsKey)) : null;
        }

        var names = ServerNames.Parse(["localhost", .. Guard.MachineNames, .. settings.Hosts]);
        var made = new SelfMadeCertificate(library.Root, names, library.Clock, log);
        made.For(addresses);
        foreach (IPAddress address in addresses.Where(address => !made.Authority.MaySignFor(ServerNames.Plain(address))))
        {
            log.WriteLine($"The certificate leaves out the public address {address}. Use the machine's name, or add it to --hosts.");
        }

        // The machine may get another address while the console runs, and a connection shows which.
        var options = new HttpsConnectionAdapterOptions
        {
            ServerCertificateSelector = (connection, _) => made.For(connection?.LocalEndPoint is IPEndPoint own ? [own.Address] : []),
        };
        return new Certificates(options, made.Authority);
    }

    /// <summary>Offers the authority's certificate, without its key, in the form that a phone installs.</summary>
    public void Map(IEndpointRouteBuilder routes)
    {
        if (Authority is not null)
        {
            routes.MapGet(AuthorityRoute, () => Results.Bytes(Authority.Certificate.RawData, "application/x-x509-ca-cert"));
        }
    }

    /// <summary>Prints a fingerprint as browsers show it, so that it can be compared before the certificate is trusted.</summary>
    public void Describe(TextWriter log)
    {
        X509Certificate2 trusted = Authority?.Certificate ?? Options.ServerCertificate!;
        string fingerprint = BitConverter.ToString(trusted.GetCertHash(HashAlgorithmName.SHA256)).Replace('-', ':');
        log.WriteLine(Authority is null
            ? $"The certificate's SHA-256 fingerprint: {fingerprint}"
            : $"To end the browser's warning, install {AuthorityRoute} from that address. Its SHA-256 fingerprint: {fingerprint}");
    }

    private static HttpsConnectionAdapterOptions Read(string path, string? keyPath)
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);
            return new() { ServerCertificate = X509Certificate2.CreateFromPemFile(path, keyPath), ServerCertificateChain = chain };
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            const string Fix = "Give a readable PEM file, with its unencrypted key in it or in --https-key. Or use --https self.";
            throw new InputException(path, $"cannot be used as a certificate ({failure.Message.TrimEnd('.')})", Fix, failure);
        }
    }
}
