namespace Edge.Core.Models;

/// <summary>Where a model came from. It names no person and no file.</summary>
/// <param name="Recipe">The recipe's name.</param>
/// <param name="Seed">The seed of every random choice.</param>
/// <param name="DataHash">A hash of the training windows and their classes.</param>
/// <param name="Split">How the score was held out; empty if it was not measured.</param>
/// <param name="BalancedAccuracy">The held-out score.</param>
internal sealed record Provenance(string Recipe, int Seed = 0, string DataHash = "", string Split = "", float BalancedAccuracy = 0)
{
    /// <summary>The verdict. Null in format 1, and where nothing could be held out.</summary>
    public HeldOutResult? HeldOut { get; init; }

    /// <summary>Whether any of the training data came from the synthetic wearer.</summary>
    public bool Synthetic { get; init; }

    /// <summary>An opaque tag for the task that the data was recorded under; empty if unknown.</summary>
    public string Study { get; init; } = "";
}
