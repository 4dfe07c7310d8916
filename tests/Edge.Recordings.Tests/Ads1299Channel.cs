using Edge.Recordings.Edf;

namespace Edge.Recordings.Tests;

internal static class Ads1299Channel
{
    private const double ReferenceMicrovolts = 4_500_000;

    /// <summary>Its full scale and its rail are both the reference over the gain.</summary>
    public static BdfChannel Of(string name, double gain) =>
        new(new(name, Rail: ReferenceMicrovolts / gain), ReferenceMicrovolts / gain);
}
