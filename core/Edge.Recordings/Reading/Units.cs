using System.Globalization;

namespace Edge.Recordings.Reading;

/// <summary>The spellings of voltage.</summary>
internal static class Units
{
    public const string Microvolts = "uV";

    /// <summary>Microvolts per unit; null for anything but a voltage.</summary>
    public static double? InMicrovolts(string unit)
    {
        string text = unit.Trim().Trim('[', ']', '(', ')').Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        return text switch
        {
            "v" or "volt" or "volts" => 1e6,
            "mv" or "millivolt" or "millivolts" => 1e3,
            "uv" or "µv" or "μv" or "muv" or "microv" or "microvolt" or "microvolts" or "uvolt" => 1,
            "nv" or "nanovolt" or "nanovolts" => 1e-3,

            // A micro sign that went through the wrong code page.
            [> '~' or '?', 'v'] or [> '~' or '?', > '~' or '?', 'v'] => 1,
            _ => null,
        };
    }

    /// <summary>Microvolts per stored value, from a unit that may have a factor before it: "mV", "0.195uV".</summary>
    public static double? ParseStep(string text)
    {
        int split = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        double factor = 1;
        bool valid = split == 0 || double.TryParse(text.AsSpan(0, split), NumberStyles.Float, CultureInfo.InvariantCulture, out factor);
        return valid && factor is > 1e-12 and < 1e12 ? factor * InMicrovolts(text[split..]) : null;
    }
}
