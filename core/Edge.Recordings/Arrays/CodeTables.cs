namespace Edge.Recordings.Arrays;

/// <summary>Takes apart the small tables in which toolboxes keep events, so that each column is a list like any other.</summary>
internal static class CodeTables
{
    // More columns than this are no table of codes.
    private const int MaxColumns = 64;

    public static List<Variable> Lists(List<Variable> variables)
    {
        List<Variable> lists = [];
        variables.ForEach(variable => lists.AddRange(Lists(variable)));
        return lists;
    }

    /// <summary>The lists that a variable holds: itself, or its columns. None for a structure.</summary>
    public static Variable[] Lists(Variable variable)
    {
        StoredArray table = variable.Value;
        if (table is not { IsMatrix: true, Dimensions: [int rows, <= MaxColumns and int columns] })
        {
            return table.Fields.Length == 0 ? [variable] : [];
        }

        Variable Named(string suffix, string key, Func<int, double> numberAt) =>
            new(variable.Name + suffix, StoredArray.OfNumbers(rows, numberAt), variable.Parent) { Key = key };
        Variable Column(int column, string key) => Named($"(:,{column + 1})", key, row => table.At(row, column));
        return variable.Key switch
        {
            // FieldTrip's first column is the trigger code; the others are the user's own.
            "trialinfo" => Array.ConvertAll([.. Enumerable.Range(0, columns)], column => Column(column, column == 0 ? variable.Key : "")),
            "y" or "label" or "labels" when IsOneHot(table) => [Named("", "labels", row => HotColumn(table, row) + 1)],

            // MNE's events: the sample, the code before it, and the code.
            "event" or "events" when columns <= 3 => [Column(0, "pos"), Column(columns - 1, "code")],
            _ => [variable],
        };
    }

    private static bool IsOneHot(StoredArray table)
    {
        for (int row = 0; row < table.Dimensions[0]; row++)
        {
            if (HotColumn(table, row) < 0)
            {
                return false;
            }
        }

        return true;
    }

    // The column of a row's only 1 among zeros, or −1.
    private static int HotColumn(StoredArray table, int row)
    {
        int hot = -1;
        for (int column = 0; column < table.Dimensions[1]; column++)
        {
            if (table.At(row, column) != 0)
            {
                if (hot >= 0 || table.At(row, column) != 1)
                {
                    return -1;
                }

                hot = column;
            }
        }

        return hot;
    }
}
