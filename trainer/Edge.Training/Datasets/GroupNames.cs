namespace Edge.Training.Datasets;

/// <summary>What studies call their group of controls.</summary>
internal static class GroupNames
{
    private static readonly string[] ControlWords = ["control", "healthy", "normal", "typical"];
    private static readonly string[] ControlCodes = ["hc", "c", "ctl", "ctrl", "con", "cn", "h", "no", "0"];

    public static bool IsControl(string name) => ControlCodes.Contains(name, StringComparer.OrdinalIgnoreCase)
        || ControlWords.Any(word => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
}
