namespace Edge.Trainer.Recordings;

/// <summary>Amounts, as the commands about recordings say them.</summary>
internal static class Wording
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(double seconds) => seconds switch
    {
        < 600 => $"{seconds:0.##} s",
        < 7200 => $"{seconds / 60:0.#} min",
        _ => $"{seconds / 3600:0.##} h",
    };
}
