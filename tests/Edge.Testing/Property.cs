using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using CsCheck;

namespace Edge.Testing;

/// <summary>
/// Property tests that try the same cases on every run. CsCheck's own <c>seed</c> fixes only the first case.
/// <c>EDGE_PROPERTY_SCALE=100</c> tries a hundred times as many.
/// </summary>
[SuppressMessage("Naming", "CA1716", Justification = "No Visual Basic uses the tests.")]
public static class Property
{
    private const int DefaultCases = 100, ShrinkAttempts = 200;

    private static readonly int Scale =
        int.Parse(Environment.GetEnvironmentVariable("EDGE_PROPERTY_SCALE") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>Fails with the first case for which <paramref name="assert"/> throws, shrunk where CsCheck can.</summary>
    public static void Check<T>(Gen<T> generator, Action<T> assert, int cases = DefaultCases)
    {
        var random = new PCG(stream: 1, seed: 1299);
        for (long done = 0; done < (long)cases * Scale; done++)
        {
            string seed = random.ToString();
            T value = generator.Generate(random, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception)
            {
                // This fails again with the case in its message. If it does not, the first failure still counts.
                generator.Sample(assert, seed: seed, iter: ShrinkAttempts, threads: 1);
                throw;
            }
        }
    }

    /// <summary>Fails with the first case for which <paramref name="holds"/> is false.</summary>
    public static void Check<T>(Gen<T> generator, Func<T, bool> holds, int cases = DefaultCases) =>
        Check(generator, value => Xunit.Assert.True(holds(value), "The property does not hold."), cases);
}
