using System.Diagnostics;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Edge.Console.Https;
using Edge.Console.Input;
using Edge.Console.Web;

namespace Edge.Console.Tests.Parts;

/// <summary>OpenSSL judges the certificates, and ZBar reads the QR code. Both read files, and open no socket.</summary>
public sealed class CertificateTests : IDisposable
{
    private static readonly string[] Names = ["localhost", "dev", "dev.local"];
    private static readonly IPAddress[] Home = [IPAddress.Parse("192.168.1.20")], Lab = [IPAddress.Parse("::ffff:10.4.0.7")];
    private readonly TempFolder _folder = new();
    private readonly StringWriter _log = new();
    private readonly DateTimeOffset _today = DateTimeOffset.UtcNow;

    public void Dispose()
    {
        _folder.Dispose();
        _log.Dispose();
    }

    [Fact]
    public void TheServersCertificateFollowsApplesRules()
    {
        SelfMadeCertificate made = Start(_today);
        X509Certificate2 server = made.For(Home);

        Assert.InRange((server.NotAfter - server.NotBefore).TotalDays, 700, 824);
        Assert.Equal("sha256ECDSA", server.SignatureAlgorithm.FriendlyName);
        Assert.Equal("1.3.6.1.5.5.7.3.1", server.Extensions.OfType<X509EnhancedKeyUsageExtension>().Single().EnhancedKeyUsages[0].Value);
        Assert.Equal(Names, ServerNames.Of(server).Hosts);
        Assert.True(made.Authority.Certificate.Extensions.OfType<X509BasicConstraintsExtension>().Single().CertificateAuthority);
        Assert.Contains(": OK", Verify(made, server, "-verify_hostname", "dev.local", "-verify_ip", "192.168.1.20"));
    }

    [Theory]
    [InlineData("bank.example")]
    [InlineData("printer.local")]
    [InlineData("example.dev")]
    [InlineData("203.0.113.5")]
    [InlineData("2001:db8::1")]
    public void WhatTheAuthoritySignsForAnotherSiteIsRefused(string site)
    {
        SelfMadeCertificate made = Start(_today);

        Assert.Contains("subtree violation", Verify(made, made.Authority.Sign(ServerNames.Parse([site]), _today.AddDays(-1))));
    }

    [Fact]
    public void ANewAddressNeedsNoNewTrustButANewNameDoes()
    {
        SelfMadeCertificate first = Start(_today);
        X509Certificate2 atHome = first.For(Home);
        Assert.Equal(atHome, Start(_today).For([.. Home, IPAddress.Parse("203.0.113.5")]));

        X509Certificate2 inTheLab = Start(_today).For(Lab);
        Assert.Contains(": OK", Verify(first, inTheLab, "-verify_ip", "10.4.0.7"));
        Assert.Equal((inTheLab, ""), (Start(_today).For(Home), _log.ToString()));

        SelfMadeCertificate renamed = Start(_today, "eeg.example", "203.0.113.5");
        Assert.Contains(": OK", Verify(renamed, renamed.For(Home), "-verify_hostname", "eeg.example", "-verify_ip", "203.0.113.5"));
        Assert.Contains("trust it anew", _log.ToString());
    }

    [Fact]
    public void APiWithNoClockTakesTheDateFromItsProgramAndThenFromABrowser()
    {
        var clock = new WallClock(new StoppedClock(DateTimeOffset.UnixEpoch));
        var made = new SelfMadeCertificate(_folder.Root, ServerNames.Parse(Names), clock, _log);
        AssertLastsAYearFrom(File.GetLastWriteTimeUtc(Environment.ProcessPath!), made.For(Home));

        DateTimeOffset later = _today.AddYears(5);
        clock.Tell($"{later:O}");
        X509Certificate2 renewed = made.For(Home);
        AssertLastsAYearFrom(later, renewed);

        // The next boot has forgotten the date again.
        Assert.Equal(renewed, Start(DateTimeOffset.UnixEpoch).For(Home));
        AssertLastsAYearFrom(later, Start(DateTimeOffset.UnixEpoch).For(Lab));
        AssertLastsAYearFrom(later.AddDays(500), Start(later.AddDays(500)).For(Lab));

        // A browser also mends a date that was too late.
        clock.Tell($"{_today:O}");
        AssertLastsAYearFrom(_today, made.For(Home));
    }

    [Fact]
    public void ACertificateWithNoAuthorityIsPutAside()
    {
        _folder.Write("certificate.pem", "from 1.1");

        SelfMadeCertificate made = Start(_today);

        Assert.Contains(": OK", Verify(made, made.For(Home)));
        Assert.Equal("from 1.1", File.ReadAllText(_folder.PathOf("certificate-old.pem")));
    }

    [Theory]
    [InlineData("192.168.1.20", "192.168.1.20")]
    [InlineData("127.0.0.1", "pi.local")]
    public void TheQrCodeHoldsTheLinkThatAPhoneCanOpen(string address, string expected)
    {
        const int Scale = 4;
        Greeting.Print([IPAddress.Parse(address)], "pi.local", new Uri("https://0.0.0.0:8080"), "abcd-efgh", _log);
        string[] lines =
            [.. _log.ToString().Split('\n').Where(line => line.Contains('█')).Select(line => line.Trim("\e[97;40m".ToCharArray()))];
        IEnumerable<string> rows =
            from line in lines
            from lit in (string[])["█▀", "█▄"]
            from _ in Enumerable.Range(0, Scale)
            select string.Concat(line.Select(cell => new string(lit.Contains(cell) ? '0' : '1', Scale)));
        string image = _folder.Write("code.pbm", $"P1 {lines[0].Length * Scale} {lines.Length * 2 * Scale}\n{string.Join('\n', rows)}\n");

        Outcome read = Programs.Run(new ProcessStartInfo("zbarimg", ["--quiet", "--raw", "--nodbus", image])).Succeeded();

        Assert.Equal($"https://{expected}:8080/#token=abcd-efgh\n", read.Output);
    }

    private static void AssertLastsAYearFrom(DateTimeOffset date, X509Certificate2 server) =>
        Assert.InRange(date, server.NotBefore, server.NotAfter.AddYears(-1));

    private SelfMadeCertificate Start(DateTimeOffset now, params string[] hosts) =>
        new(_folder.Root, ServerNames.Parse([.. Names, .. hosts]), new WallClock(new StoppedClock(now)), _log);

    private string Verify(SelfMadeCertificate trusted, X509Certificate2 server, params string[] checks)
    {
        string authority = _folder.Write("trusted.crt", trusted.Authority.Certificate.ExportCertificatePem());
        string path = _folder.Write("server.crt", server.ExportCertificatePem());
        Outcome outcome = Programs.Run(
            new ProcessStartInfo("openssl", ["verify", "-x509_strict", "-purpose", "sslserver", "-CAfile", authority, .. checks, path]));
        return outcome.Output + outcome.Error;
    }

    private sealed class StoppedClock(DateTimeOffset now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;
    }
}
