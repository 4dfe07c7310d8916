using Edge.Recordings.Tables;

namespace Edge.Recordings.Arrays;

/// <summary>A value of a MATLAB or NumPy file, at its place in the file's tree of structures and cells.</summary>
internal sealed class Variable
{
    // A cell array this short may hold the parts of one recording. A longer one lists recordings.
    private const int MaxMixedCells = 8;

    // Beside X_train, y_train holds its labels and y_test another array's.
    private static readonly string[] Qualifiers = "training train testing test validation valid val".Split(' ');

    private string? _key;

    /// <param name="name">Its field's name. An element of a list bears the list's.</param>
    /// <param name="value">The value.</param>
    /// <param name="parent">What it stands in; null for the file itself.</param>
    /// <param name="place">Its index, if the parent is a list of cells or structures.</param>
    public Variable(string name, StoredArray value, Variable? parent = null, int place = -1)
    {
        Name = name;
        Value = value;
        Parent = parent;
        Place = place;
        int fields = value.Fields.Length;
        Children = new Variable[fields > 0 && value.Count > 1 ? value.Count : value.Items.Length];
        for (int i = 0; i < Children.Length; i++)
        {
            Children[i] = true switch
            {
                _ when value.IsCell => new Variable(name, value.Items[i], this, i),
                _ when value.Count == 1 => new Variable(value.Fields[i], value.Items[i], this),
                _ => new Variable(name, StoredArray.OfFields(value.Fields, value.Items[(i * fields)..((i + 1) * fields)]), this, i),
            };
        }
    }

    public string Name { get; }

    public StoredArray Value { get; }

    public Variable? Parent { get; }

    public int Place { get; }

    public Variable[] Children { get; }

    /// <summary>The expression that gives it: "data{2}.X".</summary>
    public string Path => Expression(withPlaces: true);

    /// <summary>The expression that gives it and its like in every element of a list: "data{:}.X".</summary>
    public string Pattern => Expression(withPlaces: false);

    /// <summary>Its name in lower case, without punctuation or a word such as "train".</summary>
    public string Key
    {
        get => _key ??= Qualifier == "" ? TextTable.Key(Name) : TextTable.Key(Name).Replace(Qualifier, "", StringComparison.Ordinal);
        init => _key = value;
    }

    private string Qualifier =>
        Array.Find(Qualifiers, word => Name.Split('_').Contains(word, StringComparer.OrdinalIgnoreCase)) ?? "";

    /// <summary>Whether <c>--variable</c> or <c>--marker-column</c> means it by this text.</summary>
    public bool IsCalled(string text) => text == Path || text == Pattern;

    /// <summary>It and everything in it, in the file's order.</summary>
    public List<Variable> Flatten(List<Variable>? all = null)
    {
        (all ??= []).Add(this);
        Array.ForEach(Children, child => child.Flatten(all));
        return all;
    }

    /// <summary>
    /// The variables that may describe these samples, nearest first: those in the same structure, then those in the structures around it.
    /// A structure that holds samples of its own keeps its fields to itself.
    /// </summary>
    /// <param name="isOtherSamples">Whether a variable is the samples of another recording.</param>
    public List<Variable> Neighbours(Predicate<Variable> isOtherSamples)
    {
        List<Variable> found = [];
        Variable? element = null;
        for (Variable own = this; own.Parent is { } parent; own = parent)
        {
            element ??= own.Place >= 0 ? own : null;
            if (own.Place >= 0 && !(parent.Value.IsCell && parent.Children.Length <= MaxMixedCells))
            {
                continue;
            }

            int next = found.Count;
            found.AddRange(Array.FindAll(parent.Children, sibling => sibling != own && IsNeighbour(sibling)));
            for (; next < found.Count; next++)
            {
                found.AddRange(found[next].PartsFor(element));
            }
        }

        return found;

        bool IsNeighbour(Variable sibling) => (sibling.Place < 0 || sibling.Value.Fields.Length > 0)
            && (Qualifier == "" || sibling.Qualifier == "" || sibling.Qualifier == Qualifier)
            && (sibling.Children.Length == 0 || !sibling.Holds(isOtherSamples));
    }

    private bool Holds(Predicate<Variable> test) => test(this) || Array.Exists(Children, child => child.Holds(test));

    // Lists of one length run side by side, so that y{2} belongs to X{2}.
    private Variable[] PartsFor(Variable? element) => Children switch
    {
        [{ Place: 0 }, ..] when Children.Length == element?.Parent!.Children.Length => [Children[element.Place]],
        _ => Array.FindAll(Children, child => child.Place < 0 || child.Value.Fields.Length > 0),
    };

    private string Expression(bool withPlaces)
    {
        string outer = Parent?.Expression(withPlaces) ?? "";
        if (Place < 0)
        {
            return outer == "" ? Name : $"{outer}.{Name}";
        }

        string index = withPlaces ? $"{Place + 1}" : ":";
        return Parent!.Value.IsCell ? $"{outer}{{{index}}}" : $"{outer}({index})";
    }
}
