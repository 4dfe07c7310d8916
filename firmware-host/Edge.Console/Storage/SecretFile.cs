using System.Text;
using Edge.Core.Files;

namespace Edge.Console.Storage;

/// <summary>A file that only its owner can read.</summary>
internal static class SecretFile
{
    public static void Write(string path, string text) => AtomicFile.Write(path, file =>
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(((FileStream)file).SafeFileHandle, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }

        file.Write(Encoding.ASCII.GetBytes(text));
    });
}
