using System.Numerics;
using Edge.Core.Signal;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>The head from above: x from the left ear (−1) to the right, y from the back (−1) to the forehead.</summary>
internal static class Scalp
{
    public static readonly Vector2 Eyes = new(0, 1.15f), Frontal = new(0, 0.5f), Parietal = new(0, -0.45f), Occipital = new(0, -0.95f);
    public static readonly Vector2 Left = new(-0.55f, -0.2f), Right = new(0.55f, -0.2f);

    /// <summary>The place of a 10–10 electrode. Any other name gets a place of its own.</summary>
    public static Vector2 PlaceOf(string electrode)
    {
        string name = ChannelNames.Canonical(electrode);
        string row = name.TrimEnd("0123456789Z".ToCharArray());
        float y = row switch
        {
            "FP" => 1,
            "AF" => 0.75f,
            "F" => 0.5f,
            "FC" or "FT" => 0.25f,
            "C" or "T" => 0,
            "CP" or "TP" => -0.25f,
            "P" => -0.5f,
            "PO" => -0.75f,
            "O" => -1,
            _ => float.NaN,
        };
        if (float.IsNaN(y) || !int.TryParse(name[row.Length..].Replace('Z', '0'), out int number) || number > 10)
        {
            SeededRandom random = SeededRandom.Of(name);
            return new Vector2((float)random.Between(-0.8, 0.8), (float)random.Between(-1, 0.6));
        }

        return new Vector2((number + 1) / 2 * (number % 2 == 1 ? -0.25f : 0.25f), y);
    }

    /// <summary>How much of a source each electrode picks up, from 0 to 1.</summary>
    public static double[] Topography(Vector2 source, Vector2[] electrodes, double width = 0.45) =>
        [.. electrodes.Select(place => Math.Exp(-Vector2.DistanceSquared(place, source) / (2 * width * width)))];

    public static void Add(Span<double> microvolts, double[] topography, double value)
    {
        for (int c = 0; c < topography.Length; c++)
        {
            microvolts[c] += topography[c] * value;
        }
    }
}
