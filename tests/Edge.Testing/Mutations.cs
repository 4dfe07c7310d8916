using System.Text;

namespace Edge.Testing;

/// <summary>Damages files in seeded ways, for tests that a parser ends in a result or a clear error.</summary>
public static class Mutations
{
    private static readonly byte[][] Tokens =
    [
        .. "0 -1 99999999 1e308 1e-300 NaN , ; \" \n \t . : % # [ ] = \u0014 \0 é".Split(' ').Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFF, 0xFF, 0xFF], [0, 0, 0, 0], [0, 0, 0, 0x40], [0, 0, 0, 0, 0, 0, 0xF0, 0x7F],
    ];

    public static byte[] Apply(byte[] original, int seed)
    {
        var random = new Random(seed);
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headers come first, and are where sizes are claimed.
            int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Count, 1200) : bytes.Count);
            int length = Math.Min(random.Next(1, 64), bytes.Count - at);
            byte[] token = Tokens[random.Next(Tokens.Length)];
            switch (random.Next(12))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(at, random.Next(2) == 0 ? token : bytes.GetRange(at, length));
                    break;
                case < 7:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                default:
                    bytes.RemoveRange(at, Math.Min(token.Length, bytes.Count - at));
                    bytes.InsertRange(at, token);
                    break;
            }
        }

        return [.. bytes];
    }
}
