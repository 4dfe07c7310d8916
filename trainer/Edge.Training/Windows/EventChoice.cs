using Edge.Core;
using Edge.Core.Signal;
using Edge.Recordings.Reading;

namespace Edge.Training.Windows;

/// <summary>The events that give the classes: those that <c>--events</c> names, or else those that seem to be cues.</summary>
internal sealed class EventChoice
{
    private const int MaxCommasInName = 32;

    // A start or stop marker goes with nearly every cue. A class that happens to be called "start" or "stop" does not.
    private const double MinFramingShare = 0.8;

    private static readonly string[] LabelFields = "label class condition cue event marker type name".Split(' ');

    private readonly Dictionary<string, string> _classes = new(NameComparer.Instance);
    private readonly List<string> _patterns = [];
    private readonly Survey _survey;
    private readonly Dictionary<string, int> _counts;
    private readonly Lazy<ILookup<string, string>> _valuesOfFields;

    /// <param name="survey">The recordings.</param>
    /// <param name="events">The user's choice, as in "1=house,2=face", "cue_*" or "label:left"; null to go by the events' names.</param>
    /// <param name="notes">Told of events that were taken for something other than classes.</param>
    public EventChoice(Survey survey, string? events, List<string> notes)
    {
        _survey = survey;
        _counts = survey.Entries.SelectMany(entry => entry.Events)
            .CountBy(marker => marker.Label.Trim(), NameComparer.Instance).ToDictionary(NameComparer.Instance);
        _valuesOfFields = new(() => _counts.Keys.SelectMany(EventNames.FieldsOf).Distinct()
            .ToLookup(field => field.Name, field => field.Value, NameComparer.Instance));
        if (events is not null)
        {
            Parse(events.Split(','));
        }
        else if (survey.Entries.Any(entry => entry.Listed.Label is null))
        {
            Guess(notes);
        }
        else
        {
            _counts.Keys.ToList().ForEach(label => _classes[label] = label);
        }
    }

    /// <summary>The chosen names and patterns, which a model that cuts epochs keeps.</summary>
    /// <remarks>The first pattern that fits a marker counts, so they keep the user's order.</remarks>
    public string[] Triggers => [.. _classes.Keys.Except(_patterns).Order(StringComparer.Ordinal), .. _patterns];

    public IEnumerable<string> Classes => _classes.Values.Distinct(NameComparer.Instance);

    /// <summary>The class of an event, or of a trigger; null if it was not chosen.</summary>
    public string? ClassOf(string label) => _classes.GetValueOrDefault(label)
        ?? (_patterns.Find(pattern => MarkerPattern.Matches(pattern, label)) is { } found ? _classes[found] : null);

    /// <summary>Drops the events that occur fewer times than this, and returns them.</summary>
    public string[] DropRare(int minCount)
    {
        string[] rare = [.. _classes.Keys.Where(trigger => CountOf(trigger) < minCount)];
        Drop(rare);
        return rare;
    }

    private static IEnumerable<(string Selector, string? Class)> Readings(string item)
    {
        for (int equals = item.IndexOf('='); equals >= 0; equals = item.IndexOf('=', equals + 1))
        {
            if (item[(equals + 1)..].Trim() is [_, ..] name && !name.Contains(','))
            {
                yield return (Unquoted(item[..equals]), name);
            }
        }

        yield return (Unquoted(item), null);
    }

    private static string Unquoted(string text) => text.Trim().Replace("\\,", ",", StringComparison.Ordinal) switch
    {
        ['"', .. var inner, '"'] => inner,
        ['\'', .. var inner, '\''] => inner,
        var plain => plain,
    };

    // A comma ends an item, unless the name of an event goes on through it. Quotes are therefore allowed, but never needed.
    private void Parse(string[] pieces)
    {
        for (int first = 0; first < pieces.Length; first++)
        {
            if (pieces[first].Trim() == "" || Readings(pieces[first]).Any(item => TryName(item.Selector, item.Class)))
            {
                continue;
            }

            int last = Math.Min(first + MaxCommasInName, pieces.Length - 1);
            while (last >= first && !TryItem(string.Join(',', pieces[first..(last + 1)])))
            {
                last--;
            }

            first = last >= first ? last : throw Unknown(pieces[first..]);
        }
    }

    private bool TryItem(string item) => Readings(item).Any(reading => TryChoose(reading.Selector, reading.Class));

    private bool TryName(string label, string? name)
    {
        if (_counts.ContainsKey(label))
        {
            _classes[label] = name ?? label;
        }

        return _counts.ContainsKey(label);
    }

    private bool TryChoose(string selector, string? name) => TryName(selector, name) || TryPattern(selector, name)
        || TryPattern(selector.Replace('=', ':'), name)
        || _valuesOfFields.Value.OrderBy(field => Rank(field.Key)).Any(field => TryPattern($"{field.Key}:{selector}", name));

    // With no class given, each event or each value that the pattern fits is a class of its own.
    private bool TryPattern(string pattern, string? name)
    {
        // A lone star is the name of many a fixation cross, so a model takes it for no pattern.
        pattern = pattern == "*" ? "?*" : pattern;
        string[] fitting = [.. _counts.Keys.Where(label => MarkerPattern.Matches(pattern, label))];
        string field = pattern.Split(':')[0];
        if (fitting.Length > 0 && name is not null)
        {
            AddPattern(pattern, name);
        }
        else if (fitting.Length > 0 && field != pattern && _valuesOfFields.Value.Contains(field))
        {
            bool Fits(string value) => MarkerPattern.Matches(pattern, $"{{'{field}':\"{value}\"}}");
            foreach (string value in _valuesOfFields.Value[field].Where(Fits))
            {
                AddPattern($"{field}:{value}", value);
            }
        }
        else
        {
            Array.ForEach(fitting, label => _classes.TryAdd(label, label));
        }

        return fitting.Length > 0;
    }

    private void AddPattern(string pattern, string name)
    {
        if (_classes.TryAdd(pattern, name))
        {
            _patterns.Add(pattern);
        }
    }

    private void Guess(List<string> notes)
    {
        string[] cues = [.. EventNames.GdfCues.Keys.Where(_counts.ContainsKey)];
        if (cues.Length > 1 && _counts.ContainsKey(EventNames.GdfTrial))
        {
            Array.ForEach(cues, code => _classes[code] = EventNames.GdfCues[code]);
            string named = string.Join(',', cues.Select(code => $"{code}={_classes[code]}"));
            notes.Add($"The classes are GDF's cues: {named}. Choose others with --events.");
            return;
        }

        // A trial number makes each JSON marker a kind of its own.
        if (2 * _counts.Keys.Count(label => MarkerPattern.IsRecord(label)) > _counts.Values.Sum() && LabelField() is { } field)
        {
            TryPattern($"{field}:*", null);
            notes.Add($"The markers' field '{field}' gives the classes. Choose another as in --events '{field}:*'.");
        }
        else
        {
            _counts.Keys.ToList().ForEach(label => _classes[label] = label);
        }

        DropScaffolding(notes);
    }

    private void DropScaffolding(List<string> notes)
    {
        string[] preludes = [.. _classes.Keys.Where(trigger => EventNames.IsPrelude(_classes[trigger]))];
        string[] stops = [.. _classes.Keys.Where(trigger => EventNames.IsStop(_classes[trigger]))];
        string[] cues = [.. _classes.Keys.Except(preludes).Except(stops)];
        HashSet<string> blocks = new(
            _survey.Entries.SelectMany(entry => entry.Events)
                .Where(marker => marker.Duration >= CueTiming.BriefSeconds).Select(marker => marker.Label),
            NameComparer.Instance);
        int trials = cues.Sum(CountOf);
        bool MarksRun(string trigger) => !blocks.Contains(trigger) && CountOf(trigger) <= _survey.Entries.Length;
        string[] dropped =
        [
            .. preludes.Where(prelude => CountOf(prelude) >= MinFramingShare * trials || MarksRun(prelude))
                .Union(stops.Where(stop => (stops.Sum(CountOf) >= MinFramingShare * trials && !blocks.Contains(stop)) || MarksRun(stop))),
        ];
        if (dropped.Length > 0 && cues.Length > 1)
        {
            notes.Add(
                $"Taken to frame the trials, and not for classes: {ReadContext.Some(dropped.Select(trigger => _classes[trigger]))}. " +
                "To keep one, name the classes with --events.");
            Drop(dropped);
        }
    }

    private void Drop(string[] triggers)
    {
        Array.ForEach(triggers, trigger => _classes.Remove(trigger));
        _patterns.RemoveAll(pattern => !_classes.ContainsKey(pattern));
    }

    private int CountOf(string trigger) => _counts.TryGetValue(trigger, out int count)
        ? count
        : _counts.Where(kind => MarkerPattern.Matches(trigger, kind.Key)).Sum(kind => kind.Value);

    private static int Rank(string field) => NameComparer.IndexOf(LabelFields, field) is >= 0 and int rank ? rank : LabelFields.Length;

    // Of the fields whose values repeat: one with a usual name, or else the one with the fewest values.
    private string? LabelField() => _valuesOfFields.Value.Where(field => field.Count() > 1 && 2 * field.Count() <= _counts.Count)
        .OrderBy(field => Rank(field.Key)).ThenBy(field => field.Count()).FirstOrDefault()?.Key;

    private InputException Unknown(string[] pieces)
    {
        int close = pieces[0].TrimStart() is ['"' or '\'', ..] quoted ? Array.FindIndex(pieces, 1, piece => piece.Contains(quoted[0])) : 0;
        string item = string.Join(',', pieces[..(Math.Max(close, 0) + 1)]).Trim();
        if (LabelField() is { } field)
        {
            return new InputException(
                _survey.Source,
                $"has no event '{item}' (its markers' field '{field}' has {ReadContext.Some(_valuesOfFields.Value[field])})",
                $"Choose by a field and its value, as in --events '{field}:{_valuesOfFields.Value[field].First()}=CLASS,…'.");
        }

        string kinds = string.Join(
            ", ", _counts.OrderByDescending(kind => kind.Value).Take(12).Select(kind => $"'{kind.Key}' ×{kind.Value}"));
        string example = _counts.Keys.FirstOrDefault(label => label.Contains(',')) is { } comma
            ? $"'\"{comma}\"=CLASS,…'"
            : "1=house,2=face";
        return new InputException(
            _survey.Source,
            $"has no event '{item}' (it has {(kinds == "" ? "no events" : kinds)})",
            $"Choose among its events, as in --events {example}. A * stands for any text.");
    }
}
