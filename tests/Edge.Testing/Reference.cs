using System.Text.Json;
using Xunit;

namespace Edge.Testing;

/// <summary>Vectors that a script in tests/reference computed with someone else's implementation.</summary>
public sealed class Reference(string project, string name)
{
    private readonly Dictionary<string, double[]> _arrays =
        JsonSerializer.Deserialize<Dictionary<string, double[]>>(
            File.ReadAllText(Repository.PathOf($"tests/{project}/Vectors/{name}.json")))!;

    public double[] this[string key] => _arrays[key];

    public float[] Floats(string key) => Array.ConvertAll(_arrays[key], value => (float)value);

    public int[] Integers(string key) => Array.ConvertAll(_arrays[key], value => (int)value);

    public ReadOnlyMemory<float>[] Rows(string key, int columns) =>
        [.. Floats(key).Chunk(columns).Select(row => (ReadOnlyMemory<float>)row)];
}

public static class Close
{
    /// <summary>Each value is within <paramref name="tolerance"/> of its expected one: absolutely below 1, relatively above.</summary>
    public static void All<TExpected, TActual>(IEnumerable<TExpected> expected, IEnumerable<TActual> actual, double tolerance)
        where TExpected : IConvertible
        where TActual : IConvertible
    {
        double[] wanted = [.. expected.Select(value => value.ToDouble(null))], got = [.. actual.Select(value => value.ToDouble(null))];
        Assert.NotEmpty(wanted);
        Assert.Equal(wanted.Length, got.Length);
        for (int i = 0; i < wanted.Length; i++)
        {
            Assert.True(
                Math.Abs(wanted[i] - got[i]) <= tolerance * Math.Max(1, Math.Abs(wanted[i])),
                $"At {i}: expected {wanted[i]}, got {got[i]}.");
        }
    }
}
