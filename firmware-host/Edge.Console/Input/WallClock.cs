using System.Globalization;

namespace Edge.Console.Input;

/// <summary>The date and time. A Pi has no clock that runs while it is off, so a browser's is believed where the two differ.</summary>
internal sealed class WallClock(TimeProvider machine)
{
    public const string Header = "X-Edge-Time";

    /// <summary>A smaller difference may be the request's own delay.</summary>
    private static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(1);

    private Reading? _browser;

    /// <summary>A browser has told its time, so the date can be trusted.</summary>
    public bool IsTold => _browser is not null;

    /// <summary>In the browser's time zone, once one has told its time.</summary>
    public DateTimeOffset Now
    {
        get
        {
            DateTimeOffset own = machine.GetLocalNow();
            if (_browser is not { } browser)
            {
                return own;
            }

            // Counted on the monotonic clock, so that it holds when the machine's own is set later.
            DateTimeOffset told = browser.Time + machine.GetElapsedTime(browser.Timestamp);
            return (told - own).Duration() > Tolerance ? told : own.ToOffset(told.Offset);
        }
    }

    /// <summary>Takes a browser's time, such as 2031-05-17T09:30:00+05:30. Anything else is ignored.</summary>
    public void Tell(string? text)
    {
        if (DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out DateTimeOffset time) && time.Year is >= 2020 and < 2200)
        {
            _browser = new Reading(time, machine.GetTimestamp());
        }
    }

    private sealed record Reading(DateTimeOffset Time, long Timestamp);
}
