using System.Globalization;
using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Console.Https;

/// <summary>The names and addresses that a certificate is for.</summary>
internal sealed record ServerNames(string[] Hosts, IPAddress[] Addresses)
{
    /// <summary>What is neither a DNS name nor an address is left out.</summary>
    public static ServerNames Parse(IEnumerable<string> names) => new(
        [
            .. names.Where(name => Uri.CheckHostName(name) == UriHostNameType.Dns)
                .Select(name => new IdnMapping().GetAscii(name).TrimEnd('.').ToLowerInvariant()).Distinct(),
        ],
        [.. names.Where(name => Uri.CheckHostName(name) is UriHostNameType.IPv4 or UriHostNameType.IPv6).Select(IPAddress.Parse)]);

    public static ServerNames Of(X509Certificate2 certificate) =>
        certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>().FirstOrDefault() is { } names
            ? new([.. names.EnumerateDnsNames()], [.. names.EnumerateIPAddresses()])
            : new([], []);

    /// <summary>An address as a certificate holds it: IPv4 as such, and IPv6 without its interface.</summary>
    public static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : new(address.GetAddressBytes());

    public ServerNames With(IEnumerable<IPAddress> addresses) => this with { Addresses = [.. Addresses.Union(addresses)] };

    public bool Covers(ServerNames other) => other.Hosts.All(Hosts.Contains) && other.Addresses.All(Addresses.Contains);

    public X509Extension ToExtension()
    {
        var builder = new SubjectAlternativeNameBuilder();
        Array.ForEach(Hosts, builder.AddDnsName);
        Array.ForEach(Addresses, builder.AddIpAddress);
        return builder.Build();
    }
}
