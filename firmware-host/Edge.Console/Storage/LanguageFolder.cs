using Edge.Console.Input;
using Edge.Core;
using Edge.Core.Files;
using Edge.Core.Languages;

namespace Edge.Console.Storage;

/// <summary>A language, or the reason why its file cannot be used.</summary>
/// <param name="Id">Its tag, in lower case.</param>
/// <param name="Name">For people.</param>
/// <param name="IsOwn">Whether it is a file of this library, and so can be deleted.</param>
/// <param name="Missing">How many phrases it leaves in English.</param>
/// <param name="Error">What is wrong with its file.</param>
internal sealed record LanguageListing(string Id, string Name, bool IsOwn, int Missing = 0, string? Error = null);

/// <summary>
/// The translations, and which one participants are shown. Files are read at each use, so that edits apply at once. One of them
/// takes the place of a built-in language with its tag.
/// </summary>
internal sealed class LanguageFolder(string folder)
{
    public const string Extension = ".jsonc";

    private const int MaxFiles = 20;

    private readonly string _folder = Directory.CreateDirectory(folder).FullName;

    public event Action? Changed;

    public IReadOnlyList<LanguageListing> All => [.. LanguageFile.BuiltInTags.Union(OwnIds).Order().Select(List)];

    /// <summary>English if the chosen file has gone, or is damaged.</summary>
    public Language Chosen
    {
        get
        {
            try
            {
                return File.Exists(ChoicePath) ? this[File.ReadAllText(ChoicePath).Trim()] : this[LanguageFile.EnglishTag];
            }
            catch (Exception failure) when (failure is InputException or RefusalException)
            {
                return Language.English;
            }
        }
    }

    private IEnumerable<string> OwnIds =>
        Directory.EnumerateFiles(_folder, $"*{Extension}").Select(Path.GetFileNameWithoutExtension).Where(Names.IsIdentifier)!;

    private string ChoicePath => Path.Combine(_folder, "chosen");

    public Language this[string? id] => File.Exists(PathOf(id))
        ? LanguageFile.Parse(TextFile.ReadAll(PathOf(id), LanguageFile.MaxBytes), id + Extension)
        : LanguageFile.BuiltIn(id!) ?? throw RefusalException.Missing("language");

    public void Choose(string? id)
    {
        _ = this[id];
        AtomicFile.WriteText(ChoicePath, id!);
        Changed?.Invoke();
    }

    /// <summary>Keeps a translation under its tag, and chooses it.</summary>
    public void Add(string text, string name)
    {
        string id = LanguageFile.Parse(text, name).Tag.ToLowerInvariant();
        if (!File.Exists(PathOf(id)) && OwnIds.Count() >= MaxFiles)
        {
            throw RefusalException.Conflict($"The library holds {MaxFiles} languages. Delete one first.");
        }

        AtomicFile.WriteText(PathOf(id), text);
        Choose(id);
    }

    public void Delete(string id)
    {
        File.Delete(File.Exists(PathOf(id)) ? PathOf(id) : throw RefusalException.Missing("language file"));
        Changed?.Invoke();
    }

    private string PathOf(string? id) => Path.Combine(_folder, Names.Identifier(id, "The language") + Extension);

    private LanguageListing List(string id)
    {
        try
        {
            Language language = this[id];
            return new LanguageListing(id, language.Name, File.Exists(PathOf(id)), Language.English.Phrases.Count - language.Phrases.Count);
        }
        catch (InputException failure)
        {
            return new LanguageListing(id, id, IsOwn: true, Error: ServerPaths.Remove(failure.Message));
        }
    }
}
