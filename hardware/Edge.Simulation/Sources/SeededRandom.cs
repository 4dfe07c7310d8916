namespace Edge.Simulation.Sources;

/// <summary>SplitMix64: seeded randomness that lives in a field, and is the same on every machine and runtime.</summary>
internal struct SeededRandom(ulong seed)
{
    private ulong _state = seed;

    /// <summary>A generator that a text always seeds the same way (FNV-1a).</summary>
    public static SeededRandom Of(ReadOnlySpan<char> text, long salt = 0)
    {
        ulong hash = 0xCBF29CE484222325 ^ (ulong)salt;
        foreach (char letter in text)
        {
            hash = (hash ^ letter) * 0x100000001B3;
        }

        return new SeededRandom(hash * 0x2545F4914F6CDD1D);
    }

    public double Between(double min, double max) => min + ((max - min) * (Next() >> 11) / (1UL << 53));

    /// <summary>Mean 0 and variance 1: the sum of four uniform values, which is close enough to a Gaussian for noise.</summary>
    public double Normal()
    {
        ulong bits = Next();
        return ((ushort)bits + (ushort)(bits >> 16) + (ushort)(bits >> 32) + (ushort)(bits >> 48) - 131_070) * (1.7320508 / 65_536);
    }

    private ulong Next()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
