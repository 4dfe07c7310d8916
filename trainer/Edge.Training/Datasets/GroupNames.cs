namespace Edge.Training.Datasets;

/// <summary>What studies call their group of controls.</summary>
internal static class GroupNames
{
    private static readonly string[] ControlPrefixes =
        ["control", "healthy", "normal", "typical", "kontroll", "contrôle", "témoin", "gesund", "saudáve"];

    private static readonly string[] ControlNames =
        ["hc", "c", "ctl", "ctrl", "con", "cn", "h", "no", "0", "sano", "sana", "sanos", "sani", "sain", "sains"];

    public static bool IsControl(string name) => ControlNames.Contains(name, StringComparer.OrdinalIgnoreCase)
        || ControlPrefixes.Any(word => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
}
