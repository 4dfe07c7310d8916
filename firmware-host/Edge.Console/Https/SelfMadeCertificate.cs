using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Edge.Console.Input;
using Edge.Console.Storage;

namespace Edge.Console.Https;

/// <summary>
/// What <c>--https self</c> serves: a certificate from the console's own <see cref="Https.Authority"/>, which is signed anew whenever the
/// address or the date has moved beyond it. Whoever trusts the authority does not notice.
/// </summary>
internal sealed class SelfMadeCertificate
{
    // Renewing this early leaves over a year for a Pi whose clock stands still while it is off.
    private const int RenewAfterDays = 365;

    // For a phone whose own clock is a little behind.
    private const int BackdateDays = 2;
    private const int MaxKeptAddresses = 16;

    private readonly string _path;
    private readonly ServerNames _names;
    private readonly WallClock _clock;
    private readonly TextWriter _log;
    private readonly Lock _renewing = new();
    private X509Certificate2? _current;

    /// <param name="folder">Where both are kept.</param>
    /// <param name="names">The console's names. Only a new one among them needs a new authority.</param>
    /// <param name="clock">The date.</param>
    /// <param name="log">Is told when phones must trust a new authority.</param>
    public SelfMadeCertificate(string folder, ServerNames names, WallClock clock, TextWriter log)
    {
        (_path, _names, _clock, _log) = (Path.Combine(folder, "certificate.pem"), names, clock, log);
        string authorityPath = Path.Combine(folder, "authority.pem");
        Authority? kept = Read(authorityPath) is { } certificate ? new Authority(certificate) : null;
        Authority = kept is not null && kept.Names.Covers(names) ? kept : Authority.Create(names);
        if (Authority != kept)
        {
            if (File.Exists(_path))
            {
                log.WriteLine("The console has a new certificate authority, for its present names. Each phone must trust it anew.");
                File.Move(_path, Path.Combine(folder, "certificate-old.pem"), overwrite: true);
            }

            Write(authorityPath, Authority.Certificate);
        }

        _current = Read(_path) is { } server && Authority.HasSigned(server) ? server : null;
    }

    public Authority Authority { get; }

    /// <summary>Today is no earlier than this program was made, whatever a Pi's clock says.</summary>
    private DateTimeOffset Today =>
        _clock.IsTold ? _clock.Now : new[] { _clock.Now, File.GetLastWriteTimeUtc(Environment.ProcessPath!) }.Max();

    /// <summary>A certificate for today, and for those of these addresses that the authority may sign for.</summary>
    public X509Certificate2 For(IEnumerable<IPAddress> addresses)
    {
        ServerNames wanted = _names.With(addresses.Append(IPAddress.Loopback).Select(ServerNames.Plain).Where(Authority.MaySignFor));
        lock (_renewing)
        {
            DateTimeOffset today = Today;
            DateTimeOffset? from = _current?.NotBefore;

            // A date before the certificate's is most likely a Pi that has forgotten it. Only a browser is believed then.
            bool isInDate = (today - from)?.TotalDays < RenewAfterDays && (today >= from || !_clock.IsTold);
            if (!isInDate || !ServerNames.Of(_current!).Covers(wanted))
            {
                // The earlier addresses stay until the yearly renewal, so that moving between two networks changes nothing.
                _current = isInDate
                    ? Authority.Sign(wanted.With(ServerNames.Of(_current!).Addresses.Take(MaxKeptAddresses)), from!.Value)
                    : Authority.Sign(wanted, today.AddDays(-BackdateDays));
                Keep(_current);
            }

            return _current!;
        }
    }

    /// <summary>Null if it is missing or damaged: either way a new one is made.</summary>
    private static X509Certificate2? Read(string path)
    {
        try
        {
            return File.Exists(path) ? X509Certificate2.CreateFromPemFile(path) : null;
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The first with its key, and the others as its chain.</summary>
    private static void Write(string path, params X509Certificate2[] chain)
    {
        using ECDsa key = chain[0].GetECDsaPrivateKey()!;
        string certificates = string.Join('\n', chain.Select(link => link.ExportCertificatePem()));
        SecretFile.Write(path, $"{certificates}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }

    private void Keep(X509Certificate2 server)
    {
        try
        {
            Write(_path, server, Authority.Certificate);
        }
        catch (Core.InputException failure)
        {
            // A full disk must not lock out the person who could make room on it.
            _log.WriteLine(failure.Message);
        }
    }
}
