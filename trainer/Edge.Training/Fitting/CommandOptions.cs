using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Training.Fitting;

/// <summary>What a user asks of a model that issues commands.</summary>
/// <param name="FalsePerMinute">The commands that they can bear in a minute of the idle class.</param>
/// <param name="Idle">That class; null to tell it by its name.</param>
/// <param name="Items">The markers of flashed items to choose among, if any.</param>
internal sealed record CommandOptions(double FalsePerMinute, string? Idle, string[] Items)
{
    /// <summary>What a flicker model does unless it is told otherwise.</summary>
    public static readonly CommandOptions Usual = new(1, null, []);

    // A look has ended at odds of e to 1. More would miss a second look after a short rest, and less would split a wavering one.
    private const float Release = 1;

    /// <summary>Whether a command comes again for as long as its class lasts.</summary>
    public bool Repeats { get; init; }

    /// <summary>Whether it can do without an idle class, as flicker can.</summary>
    public bool KnowsRest { get; init; }

    public CommandRule Rule(FrontEnd frontEnd, int idle, float evidence, int overlap) =>
        new(idle, evidence, overlap, Items, (float)FalsePerMinute)
        {
            Release = Repeats || frontEnd.Epochs is not null ? 0 : Release,
        };

    public int IdleAmong(string[] classes)
    {
        int index = Idle is null ? IdleNames.IndexAmong(classes) : NameComparer.IndexOf(classes, Idle);
        return index >= 0 || (KnowsRest && Idle is null) ? index : throw new InputException(
            "--idle",
            Idle is null ? "no class is named like 'rest', and false commands are counted in one" : $"'{Idle}' is not a class",
            $"Name the class that commands nothing, among {string.Join(", ", classes)}; or record one.");
    }

    public void Check(FrontEnd frontEnd, string[] classes, bool isCohort)
    {
        if (isCohort)
        {
            throw new InputException("--false-per-minute", "a cohort's classes are people, not commands", "Leave it out.");
        }

        IdleAmong(classes);
        if (frontEnd.Epochs is { Average: > 1 })
        {
            throw new InputException("--average", "cannot be used with commands, which gather trials themselves", "Leave it out.");
        }

        if (Items.Length == 0)
        {
            return;
        }

        if (frontEnd.Epochs is not { } epochs || classes.Length != 2)
        {
            throw new InputException("--items", "needs stimuli of two classes, as in an oddball task", "Leave it out, or use --events.");
        }

        string[] markers = [.. epochs.Triggers, Epochs.AnyTrigger, .. Items];
        if (Items.Length is < 2 or > CommandRule.MaxItems || markers.Distinct(NameComparer.Instance).Count() < markers.Length
            || markers.Length > Epochs.MaxTriggers)
        {
            throw new InputException(
                "--items", $"needs 2 to {CommandRule.MaxItems} names that differ from each other and from the events", "Give a number.");
        }
    }
}
