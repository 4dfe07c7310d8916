using Edge.Recordings;

namespace Edge.Training.Datasets;

/// <summary>Opens whatever a user names as a dataset.</summary>
internal static class DatasetFile
{
    /// <param name="path">A manifest or its folder.</param>
    /// <param name="options">Applies to every recording, unless its row of the manifest says otherwise.</param>
    public static Dataset Open(string path, ReadOptions? options = null) =>
        Manifest.Read(Directory.Exists(path) ? Path.Combine(path, Manifest.FileName) : path, options ?? new ReadOptions());
}
