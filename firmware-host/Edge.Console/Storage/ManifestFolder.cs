using Edge.Core.Files;

namespace Edge.Console.Storage;

/// <summary>Keeps a manifest for each dataset, so that edge-trainer can be run on the library by hand.</summary>
internal sealed class ManifestFolder
{
    private readonly string _folder;

    /// <summary>The text of each file, so that a change to one dataset does not read them all.</summary>
    private Dictionary<string, string> _written;

    public ManifestFolder(string folder)
    {
        _folder = Directory.CreateDirectory(folder).FullName;
        Array.ForEach(Directory.GetFiles(_folder, "*.csv.*.tmp"), File.Delete);
        _written = Directory.GetFiles(_folder, "*-????????????.csv").ToDictionary(path => path, File.ReadAllText);
    }

    public void Update(IEnumerable<Dataset> datasets, Func<string, PersonNote> noteOf)
    {
        Directory.CreateDirectory(_folder);
        var wanted = datasets.ToDictionary(
            dataset => Path.Combine(_folder, $"{dataset.Id}.csv"), dataset => dataset.Manifest("../recordings/", noteOf));
        foreach (string stale in _written.Keys.Except(wanted.Keys))
        {
            File.Delete(stale);
        }

        foreach (var (path, text) in wanted)
        {
            if (_written.GetValueOrDefault(path) != text)
            {
                AtomicFile.WriteText(path, text);
            }
        }

        _written = wanted;
    }
}
