using System.Globalization;
using System.Text.Json.Serialization;
using Edge.Console.Input;
using Edge.Console.Storage;

namespace Edge.Console.Studies;

/// <summary>What to correct about a person. What is null stays as it is, and what is empty is cleared.</summary>
/// <param name="Code">Their right code.</param>
/// <param name="Group">Their right group.</param>
/// <param name="Study">A study whose runs get the group even if they had none, or the only one whose runs lose it.</param>
/// <param name="Note">The operator's note.</param>
/// <param name="Merge">Whether the code may be one that is in use, since the two are one person.</param>
internal sealed record Correction(string? Code = null, string? Group = null, string? Study = null, string? Note = null, bool Merge = false)
{
    [JsonConverter(typeof(NumberAsText))]
    public string? Age { get; set; }

    public string? Sex { get; set; }

    public string? Site { get; set; }

    public string? Consent { get; set; }

    /// <summary>The person's revision when the writer read them. If it is no longer theirs, nothing is written.</summary>
    public string? Revision { get; set; }

    /// <summary>The note with these details in it.</summary>
    /// <exception cref="Core.InputException">One of them is not a possible value.</exception>
    public PersonNote ApplyTo(PersonNote note) => note with
    {
        Text = Note is null ? note.Text : Names.Note(Note) ?? "",
        Age = Age is null ? note.Age : PersonalDetails.Age(Age),
        Sex = Sex is null ? note.Sex : PersonalDetails.Sex(Sex),
        Site = Site is null ? note.Site : PersonalDetails.Stated(Site),
        Consent = Consent is null ? note.Consent : PersonalDetails.Stated(Consent),
    };
}

/// <summary>One of the things that a <see cref="PersonNote"/> holds.</summary>
/// <param name="Name">In tables and messages.</param>
/// <param name="Read">Its value as text; empty if it has none.</param>
/// <param name="Set">The correction that gives it a value.</param>
internal sealed record Detail(string Name, Func<PersonNote, string> Read, Func<string, Correction> Set)
{
    public static readonly Detail[] All =
    [
        new("note", note => note.Text, text => new Correction(Note: text)),
        new("age", note => note.Age?.ToString(CultureInfo.InvariantCulture) ?? "", text => new Correction { Age = text }),
        new("sex", note => note.Sex ?? "", text => new Correction { Sex = text }),
        new("site", note => note.Site ?? "", text => new Correction { Site = text }),
        new("consent", note => note.Consent ?? "", text => new Correction { Consent = text }),
    ];

    /// <summary>The note, with whatever it lacks taken from another.</summary>
    public static PersonNote Fill(PersonNote note, PersonNote other) =>
        All.Where(detail => detail.Read(note) == "").Aggregate(note, (filled, detail) => detail.Set(detail.Read(other)).ApplyTo(filled));
}
