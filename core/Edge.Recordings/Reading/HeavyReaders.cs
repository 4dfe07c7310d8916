using System.Runtime.CompilerServices;
using Edge.Core;

namespace Edge.Recordings.Reading;

/// <summary>The readers that native programs do without, to stay small: FIF, GDF, HDF5, NumPy, Excel and BCI2000.</summary>
internal static class HeavyReaders
{
    /// <summary>The native compiler takes this for a constant, and drops the code behind it.</summary>
    public static bool AreIncluded => RuntimeFeature.IsDynamicCodeSupported;

    public static InputException Missing(ReadContext context, string format) => context.Error(
        $"is in the {format} format, which this program leaves to edge-trainer", "Convert it first: edge-trainer convert FILE NEW.bdf.");
}
