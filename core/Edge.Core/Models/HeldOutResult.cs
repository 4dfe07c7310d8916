using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>What a held-out score shows.</summary>
internal enum VerdictKind
{
    NotShown,
    BetterThanChance,

    /// <summary>Something other than the class, such as the recording or the day, would give the score.</summary>
    Confounded,

    /// <summary>Neighbours of the test windows were trained on.</summary>
    Leaks,
}

/// <summary>How a model's recipe did on data that was held out.</summary>
/// <param name="Verdict">What that shows.</param>
/// <param name="Reason">Why there is no verdict, and what to record; else empty.</param>
/// <param name="BalancedAccuracy">A forced choice on every window.</param>
/// <param name="Low">The lower end of its 95 % interval.</param>
/// <param name="High">The upper end.</param>
/// <param name="Answered">The share of windows that got a class.</param>
/// <param name="AcceptedAccuracy">The share of those that was right.</param>
internal sealed record HeldOutResult(
    VerdictKind Verdict, string Reason, float BalancedAccuracy, float Low, float High, float Answered, float AcceptedAccuracy)
{
    /// <summary>A model that answers less than this share is of little use, however right it is.</summary>
    public const double RareShare = 0.25;

    /// <summary>From this accuracy on, a model is not called "often wrong".</summary>
    public const double Dependable = 0.8;

    public bool RarelyAnswers => Answered < RareShare;

    /// <summary>The verdict's name in JSON.</summary>
    public string Kind => Verdict switch
    {
        VerdictKind.BetterThanChance => "better-than-chance",
        VerdictKind.Confounded => "confounded",
        VerdictKind.Leaks => "leaks",
        _ => "not-shown",
    };

    public string Headline
    {
        get
        {
            string finding = Verdict switch
            {
                VerdictKind.Confounded => "No verdict: this data cannot show whether the model works.",
                VerdictKind.Leaks => "This score leaks, and says little about a new recording.",
                VerdictKind.NotShown => "Not shown to be better than chance.",
                _ when BalancedAccuracy < Dependable => "Better than chance, but often wrong.",
                _ => "Clearly better than chance.",
            };
            return RarelyAnswers && Verdict != VerdictKind.Confounded ? $"This model would hardly ever answer. {finding}" : finding;
        }
    }

    public static void Write(ModelWriter writer, Model model)
    {
        HeldOutResult result = model.Provenance.HeldOut!;
        writer.Int((int)result.Verdict).Text(result.Reason);
        writer.Float(result.Low).Float(result.High).Float(result.Answered).Float(result.AcceptedAccuracy);
    }

    public static Model Read(ModelReader reader, Model model)
    {
        var result = new HeldOutResult(
            (VerdictKind)reader.Int(0, (int)VerdictKind.Leaks),
            reader.Text(),
            model.Provenance.BalancedAccuracy,
            reader.Float(0, 1),
            reader.Float(0, 1),
            reader.Float(0, 1),
            reader.Float(0, 1));
        return model.With(provenance: model.Provenance with { HeldOut = result });
    }
}
