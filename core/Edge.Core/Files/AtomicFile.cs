namespace Edge.Core.Files;

/// <summary>Writes a file whole or not at all: beside its destination first, then by rename.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text, bool overwrite = true) =>
        Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)), overwrite);

    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        CheckWritable(path, overwrite);
        string draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            Replace(draft, path, overwrite);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure is IOException ? failure.Message.Replace(draft, path, StringComparison.Ordinal) : "permission denied";
            throw new InputException(path, $"cannot be written ({cause})", "Check the folder's permissions and free space.", failure);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Lets a long job fail before it starts, not when it has something to save.</summary>
    public static void CheckWritable(string path, bool overwrite = true)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new InputException($"'{path}'", "is not a file name", "Name the file to write.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException(path, "its folder does not exist", "Create the folder, or choose another path.");
        }

        if (!overwrite && File.Exists(path))
        {
            throw new InputException(path, "already exists, and Edge does not overwrite it", "Choose another name, or move that file.");
        }
    }

    // On Windows a virus scanner or an indexer may hold either file for a moment, and that stops a rename.
    private static void Replace(string draft, string path, bool overwrite)
    {
        const int Attempts = 10, PauseMilliseconds = 100;
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(draft, path, overwrite);
                return;
            }
            catch (Exception failure) when (
                failure is IOException or UnauthorizedAccessException && OperatingSystem.IsWindows() && attempt < Attempts)
            {
                Thread.Sleep(PauseMilliseconds);
            }
        }
    }
}
