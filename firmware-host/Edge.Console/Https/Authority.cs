using System.Formats.Asn1;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Console.Https;

/// <summary>
/// The authority that a phone is asked to trust, once. Its key lies on a memory card that can be lost, so name constraints
/// (RFC 5280, 4.2.1.10) confine it to the console's own names and to addresses that no public site has.
/// </summary>
internal sealed class Authority(X509Certificate2 certificate)
{
    /// <summary>Apple's systems refuse a server's certificate that lasts over 825 days (support.apple.com/103769).</summary>
    public const int ServerDays = 820;

    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1", NameConstraints = "2.5.29.30";

    // Fixed dates, because a Pi may not know today's. The limit of 825 days is not for authorities.
    private static readonly DateTimeOffset From = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero), Until = From.AddYears(50);

    private static readonly IPNetwork[] LocalNetworks = Array.ConvertAll(
        ["127.0.0.0/8", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "169.254.0.0/16", "::1/128", "fc00::/7"],
        text => IPNetwork.Parse(text));

    public X509Certificate2 Certificate => certificate;

    /// <summary>What it may sign for beside the local networks.</summary>
    public ServerNames Names { get; } = ServerNames.Of(certificate);

    public static Authority Create(ServerNames names)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // A phone may trust several consoles, and must be able to tell them apart.
        CertificateRequest request = Request($"Edge console authority {RandomNumberGenerator.GetHexString(8)}", key, names);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, true, pathLengthConstraint: 0, critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509Extension(NameConstraints, Constraints(names), critical: true));
        return new Authority(request.CreateSelfSigned(From, Until));
    }

    public bool MaySignFor(IPAddress address) => Names.Addresses.Contains(address) || LocalNetworks.Any(local => local.Contains(address));

    public bool HasSigned(X509Certificate2 server) => server.Issuer == certificate.Subject;

    /// <summary>A server's certificate, with its key.</summary>
    public X509Certificate2 Sign(ServerNames names, DateTimeOffset from)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using ECDsa ownKey = certificate.GetECDsaPrivateKey()!;
        CertificateRequest request = Request("Edge console", key, names);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(false, false, 0, critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(certificate, true, false));
        var signer = X509SignatureGenerator.CreateForECDsa(ownKey);
        using X509Certificate2 signed =
            request.Create(certificate.SubjectName, signer, from, from.AddDays(ServerDays), RandomNumberGenerator.GetBytes(16));
        return signed.CopyWithPrivateKey(key);
    }

    private static CertificateRequest Request(string name, ECDsa key, ServerNames names)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.ToExtension());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication)], critical: false));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    /// <summary>
    /// NameConstraints ::= SEQUENCE { permitted [0], excluded [1] }, each a list of SEQUENCE { dNSName [2] or iPAddress [7] }.
    /// A permitted name includes all below it, which for a machine called "dev" is a whole top-level domain. So those are excluded.
    /// </summary>
    private static byte[] Constraints(ServerNames names)
    {
        var writer = new AsnWriter(AsnEncodingRules.DER);
        IEnumerable<IPNetwork> own = names.Addresses.Select(address => new IPNetwork(address, 8 * address.GetAddressBytes().Length));
        IEnumerable<string> below = names.Hosts.Select(host => $".{host}")
            .Where(suffix => !names.Hosts.Any(host => host.EndsWith(suffix, StringComparison.Ordinal)));
        using (writer.PushSequence())
        {
            WriteSubtrees(0, names.Hosts, LocalNetworks.Concat(own));
            WriteSubtrees(1, below, []);
        }

        return writer.Encode();

        void WriteSubtrees(int list, IEnumerable<string> hosts, IEnumerable<IPNetwork> networks)
        {
            using AsnWriter.Scope subtrees = writer.PushSequence(Tag(list));
            foreach (string host in hosts)
            {
                using AsnWriter.Scope subtree = writer.PushSequence();
                writer.WriteCharacterString(UniversalTagNumber.IA5String, host, Tag(2));
            }

            foreach (IPNetwork network in networks)
            {
                using AsnWriter.Scope subtree = writer.PushSequence();
                byte[] address = network.BaseAddress.GetAddressBytes();
                IEnumerable<byte> mask = address.Select((_, i) => (byte)(0xFF00 >> Math.Clamp(network.PrefixLength - (8 * i), 0, 8)));
                writer.WriteOctetString([.. address, .. mask], Tag(7));
            }
        }

        static Asn1Tag Tag(int number) => new(TagClass.ContextSpecific, number);
    }
}
