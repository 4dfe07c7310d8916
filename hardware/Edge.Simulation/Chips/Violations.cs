namespace Edge.Simulation.Chips;

/// <summary>What a driver did that the datasheet, or safety, forbids. All are counted, and each kind is kept once.</summary>
internal sealed class Violations
{
    public const string ReservedBits = "a reserved bit written wrongly", ForbiddenCode = "a forbidden code written";
    public const string MissingChannel = "a setting for a channel that the chip lacks";

    private readonly List<string> _kinds = new(32);

    public long Count { get; private set; }

    public IReadOnlyList<string> Kinds => _kinds;

    public void Add(string kind)
    {
        Count++;
        foreach (string known in _kinds)
        {
            if (known == kind)
            {
                return;
            }
        }

        _kinds.Add(kind);
    }
}
