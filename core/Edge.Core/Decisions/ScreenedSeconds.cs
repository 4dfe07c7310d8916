using Edge.Core.Models;

namespace Edge.Core.Decisions;

internal static class ScreenedSeconds
{
    /// <summary>The signal that so many sliding windows stand for, each counting what it adds to the one before. Null for epochs.</summary>
    public static double? SecondsOf(this Model model, int windows) =>
        model.IsEventLocked ? null : Math.Round(windows * Math.Min(model.HopSeconds, model.WindowSeconds), 1);
}
