using System.Security.Cryptography.X509Certificates;

namespace Edge.Console.Tests.Server;

public sealed class HttpsTests
{
    [Fact]
    public async Task AClientThatTrustsOnlyTheAuthorityConnectsAndCanFetchItWithoutAToken()
    {
        await using RunningConsole console =
            await RunningConsole.StartAsync(["--board", "simulated", "--https", "self"], token: "a-token-of-enough-length");
        string kept = Path.Combine(console.Data, "authority.pem");
        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        policy.CustomTrustStore.ImportFromPemFile(kept);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = policy } });

        byte[] offered = await http.GetByteArrayAsync(new Uri(console.Address, "/authority.crt"));

        Assert.Equal(Assert.Single(policy.CustomTrustStore).RawData, offered);
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(kept) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }
}
