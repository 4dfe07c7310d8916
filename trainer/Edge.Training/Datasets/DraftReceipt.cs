using System.IO.Hashing;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Training.Datasets;

/// <summary>
/// Saves a drafted manifest, with a hidden file beside it that holds its checksum and the columns that flags filled. That shows a later
/// draft whether replacing it would lose anything.
/// </summary>
internal static class DraftReceipt
{
    /// <summary>Refuses a file that is no draft, has been edited, or holds flags that are not given again.</summary>
    public static void CheckReplaceable(string path, IEnumerable<string> givenColumns)
    {
        AtomicFile.CheckWritable(path);
        if (!File.Exists(path))
        {
            return;
        }

        string[] receipt = File.Exists(PathOf(path)) ? File.ReadAllLines(PathOf(path)) : [];
        if (receipt.FirstOrDefault() != Checksum(path))
        {
            throw new InputException(
                path, "already exists, and is not an unedited draft", "Choose another name with -o, or move that file.");
        }

        string[] lost = [.. receipt.Skip(1).Except(givenColumns).Select(column => $"--{column.Replace('_', '-')}")];
        if (lost.Length > 0)
        {
            throw new InputException(
                path,
                $"was drafted with {string.Join(" and ", lost)}, which would be lost",
                "Give the same flags again, or delete that file.");
        }
    }

    public static void Write(string path, ManifestDraft draft)
    {
        string[] given = [.. draft.Columns.Where(column => column.Value != "").Select(column => column.Key)];
        CheckReplaceable(path, given);
        AtomicFile.WriteText(path, draft.ToCsv());
        AtomicFile.WriteText(PathOf(path), string.Join('\n', [Checksum(path), .. given]) + "\n");
    }

    private static string PathOf(string manifest) =>
        Path.Combine(Path.GetDirectoryName(manifest) ?? "", $".{Path.GetFileName(manifest)}.draft");

    private static string Checksum(string path)
    {
        using FileStream file = File.OpenRead(path);
        var hash = new XxHash128();
        hash.Append(file);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
