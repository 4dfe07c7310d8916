using Edge.Core;
using Edge.Core.Files;

namespace Edge.Recordings.Reading;

/// <summary>A file of samples or markers that a header names.</summary>
internal static class Companion
{
    /// <summary>
    /// The named file beside the header. People rename a set of files but not the names inside, so the header's own is tried too.
    /// </summary>
    public static string? Find(ReadContext context, string named, params string[] extensions)
    {
        string folder = Path.GetDirectoryName(context.Path) ?? "", stem = Path.GetFileNameWithoutExtension(context.Path);
        string name = Path.GetFileName(named.Replace('\\', '/')).Replace("$b", stem, StringComparison.Ordinal);
        if (LoosePath.Find(folder, name) is { } exact)
        {
            return exact;
        }

        string? renamed = extensions.Select(extension => LoosePath.Find(folder, stem + extension)).FirstOrDefault(path => path is not null);
        if (renamed is not null)
        {
            context.Warn($"The header names {ReadContext.Quote(named)}, which is missing, so {Path.GetFileName(renamed)} was read.");
        }

        return renamed;
    }

    public static InputException Missing(ReadContext context, string named) =>
        context.Error($"its samples are in {ReadContext.Quote(named)}, which is missing", "Put that file in the same folder.");

    /// <summary>As many whole frames as a binary file holds after an offset.</summary>
    public static float[] ReadValues(ReadContext context, string path, NumberFormat format, int channels, long offset = 0)
    {
        using FileStream file = TextFile.OpenRead(path);
        (long frames, long spare) = Math.DivRem(Math.Max(file.Length - offset, 0), (long)channels * format.Size);
        context.CheckSize(channels, frames);
        if (spare > 0)
        {
            context.Warn($"{Path.GetFileName(path)} ends inside a sample, which was left out.");
        }

        float[] values = new float[frames * channels];
        byte[] block = new byte[1 << 16];
        file.Position = Math.Min(offset, file.Length);
        int perBlock = block.Length / format.Size;
        for (int done = 0; done < values.Length; done += perBlock)
        {
            int count = Math.Min(values.Length - done, perBlock);
            file.ReadExactly(block, 0, count * format.Size);
            format.Read(block, values.AsSpan(done, count));
        }

        return values;
    }
}
