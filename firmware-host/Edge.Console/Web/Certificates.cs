using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Edge.Console.Setup;
using Edge.Console.Storage;
using Edge.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Edge.Console.Web;

/// <summary>The certificate for HTTPS: the user's own, or one that the console makes once and keeps.</summary>
internal static class Certificates
{
    private const string SelfMade = "self", ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <summary>Null for plain HTTP.</summary>
    public static HttpsConnectionAdapterOptions? Load(Settings settings, Library library, IEnumerable<IPAddress> addresses)
    {
        if (settings.Https is not { } path)
        {
            return null;
        }

        if (path == SelfMade)
        {
            path = library.PathOf("certificate.pem");
            if (!File.Exists(path))
            {
                SecretFile.Write(path, Make(["localhost", .. Guard.MachineNames, .. settings.Hosts], addresses));
            }
        }

        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);
            var certificate = X509Certificate2.CreateFromPemFile(path, settings.HttpsKey);
            return new() { ServerCertificate = certificate, ServerCertificateChain = chain };
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            const string Fix = "Give a readable PEM file, with its unencrypted key in it or in --https-key. Or use --https self.";
            throw new InputException(path, $"cannot be used as a certificate ({failure.Message.TrimEnd('.')})", Fix, failure);
        }
    }

    /// <summary>As browsers show it, so that it can be compared before the certificate is trusted.</summary>
    public static string Fingerprint(X509Certificate2 certificate) =>
        BitConverter.ToString(certificate.GetCertHash(HashAlgorithmName.SHA256)).Replace('-', ':');

    private static string Make(IEnumerable<string> hosts, IEnumerable<IPAddress> addresses)
    {
        var names = new SubjectAlternativeNameBuilder();
        hosts.Where(host => Uri.CheckHostName(host) == UriHostNameType.Dns).Distinct().ToList().ForEach(names.AddDnsName);
        addresses.Append(IPAddress.Loopback).Distinct().ToList().ForEach(names.AddIpAddress);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Edge console", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(false, false, 0, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication)], critical: false));

        // Fixed dates, because a Pi may not know today's.
        var from = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using X509Certificate2 certificate = request.CreateSelfSigned(from, from.AddYears(29));
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }
}
