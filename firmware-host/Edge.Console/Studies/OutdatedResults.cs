using Edge.Console.Storage;
using Edge.Core.Languages;

namespace Edge.Console.Studies;

/// <summary>
/// Marks the results that a later correction has put in doubt. Their numbers stay as they were given, and a mark stays until the
/// session is scored again.
/// </summary>
internal sealed class OutdatedResults(Library library)
{
    /// <summary>The warnings that a correction adds to a model.</summary>
    public static readonly string Regrouped = Language.English.Say("record.regrouped"), Merged = Language.English.Say("record.merged");

    private IEnumerable<RecordingEntry> Results => library.Recordings.All.Where(run => run.Sheet is not null);

    /// <summary>Compares each result's warnings with what is now known of its model.</summary>
    public void Review()
    {
        var roster = new Roster(library);
        string trainedOn = Language.English.Say("record.trained-on");
        foreach (RecordingEntry session in Results)
        {
            if (library.Models.Find(session.Model) is { } model)
            {
                bool isKnownNow = roster.LearntFrom(model, session.Participant);
                string[] known = [.. model.Warnings.Intersect([Regrouped, Merged]), .. isKnownNow ? [trainedOn] : (string[])[]];
                Mark(session, [.. known.Except(session.Sheet!.Warnings)]);
            }
        }
    }

    /// <summary>For results whose model is gone, so that nobody can say whom it learnt from.</summary>
    public void MarkWithoutModel(Func<RecordingEntry, bool> mayBeAffected)
    {
        foreach (RecordingEntry session in Results.Where(run => library.Models.Find(run.Model) is null).Where(mayBeAffected))
        {
            Mark(session, Language.English.Say("record.corrected-since"));
        }
    }

    /// <summary>For the results of a model that goes because someone whom it learnt from was erased.</summary>
    public void MarkWithdrawn(string model)
    {
        foreach (RecordingEntry session in Results.Where(run => run.Model == model))
        {
            Mark(session, Language.English.Say("record.withdrawn"));
        }
    }

    private void Mark(RecordingEntry session, params string[] reasons)
    {
        ResultSheet sheet = session.Sheet!;
        if (reasons.Except(sheet.Outdated).Any())
        {
            library.Recordings.Save(session with { Sheet = sheet with { Outdated = [.. sheet.Outdated.Union(reasons)] } });
        }
    }
}
