using Edge.Core;
using Edge.Recordings.Edf;
using Edge.Recordings.Reading;
using Edge.Recordings.Text;

namespace Edge.Recordings.Formats;

/// <summary>Opens EEG files, whose format it tells by their content.</summary>
public static class RecordingFile
{
    /// <summary>Opens a recording. EDF and BDF are streamed; other formats are loaded whole.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the file does not state.</param>
    /// <exception cref="InputException">The file cannot be read, or an option is needed. The message says which.</exception>
    public static Recording Open(string path, ReadOptions? options = null)
    {
        var context = new ReadContext(path, options ?? new ReadOptions());
        byte[] start = new byte[256];
        using (Stream file = InflatingStream.Open(context))
        {
            start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }

        return EdfHeader.Matches(start) ? EdfRecording.Open(context) : TableReader.Read(context);
    }
}
