using Edge.Console.Input;

namespace Edge.Console.Storage;

/// <summary>What is known of a participant besides their runs. <c>Text</c> is the operator's note, and may be empty.</summary>
internal sealed record PersonNote(string Id, DateTimeOffset Created, string Participant, string Text) : IEntry
{
    /// <summary>In years.</summary>
    public double? Age { get; set; }

    /// <summary>"female", "male" or "other", as BIDS has them.</summary>
    public string? Sex { get; set; }

    public string? Site { get; set; }

    /// <summary>How or when they consented, in the researcher's words.</summary>
    public string? Consent { get; set; }

    internal bool IsEmpty => this is { Text: "", Age: null, Sex: null, Site: null, Consent: null };

    public static PersonNote Empty(string code) => new(Names.Digest(code), default, code, "");
}
