using Edge.Core.Files;
using Edge.Recordings.Markers;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Bci2000;

/// <summary>Reads a BCI2000 data file. After the header, each sample is a value for every channel, and then the state vector.</summary>
internal static class Bci2000Reader
{
    // What the stimulus and speller tasks show, whether it is the attended one, and what the cursor task asks for.
    private const string StimulusCode = "StimulusCode", StimulusType = "StimulusType", TargetCode = "TargetCode";

    public static Recording Read(ReadContext context)
    {
        using FileStream file = TextFile.OpenRead(context.Path);
        var header = new Bci2000Header(context, file);
        int signalBytes = header.Channels * header.Format.Size;
        byte[] sample = new byte[signalBytes + header.VectorBytes];
        (long rows, long spare) = Math.DivRem(file.Length - header.Bytes, sample.Length);
        context.CheckSize(header.Channels, rows);
        if (spare > 0)
        {
            context.Warn("The file ends inside a sample, which was left out.");
        }

        var clock = new RowClock(context.Rate(header.Rate));
        double[]? gains = header.Gains(), offsets = header.Offsets();
        Bci2000State[] states =
            [.. header.States.Where(state => MarkerChoice.Takes(context, state.Name, null, state.Name is StimulusCode or TargetCode))];
        Bci2000State? shown = header.States.Find(state => state.Name == StimulusCode);
        MarkerRuns[] runs = Array.ConvertAll(states, _ => new MarkerRuns(context));
        float[] values = new float[rows * header.Channels];
        var buffered = new BufferedStream(file, 1 << 16);
        for (int row = 0; row < rows; row++)
        {
            buffered.ReadExactly(sample);
            for (int c = 0; c < header.Channels; c++)
            {
                values[(row * header.Channels) + c] = (float)((header.Format.Read(sample, c) - (offsets?[c] ?? 0)) * (gains?[c] ?? 1));
            }

            ReadOnlySpan<byte> vector = sample.AsSpan(signalBytes);
            for (int i = 0; i < states.Length; i++)
            {
                // The type is 0 both for a stimulus that is not attended and for none at all.
                if (states[i].Name == StimulusType && shown is not null)
                {
                    runs[i].Add(row, shown.Read(vector) == 0 ? "" : states[i].Read(vector) == 0 ? "nontarget" : "target");
                }
                else
                {
                    runs[i].Add(row, states[i].Read(vector));
                }
            }
        }

        if (context.Options.MarkerColumn is null && header.States.Exists(state => state.Name == StimulusType))
        {
            context.Warn($"For targets and nontargets, as in a P300 task, give --marker-column {StimulusType}.");
        }

        string[] names = header.ChannelNames;
        string unit = gains is null ? "" : Units.Microvolts;
        StoredChannel[] channels =
            [.. Enumerable.Range(0, header.Channels).Select(c => new StoredChannel(names.ElementAtOrDefault(c) ?? "", unit))];
        MarkerSource[] sources = [.. states.Select((state, i) => runs[i].ToBlocks(state.Name, clock, holdsClasses: false))];
        return new SampleMatrix(channels, values, (int)rows) { Sources = sources }.ToRecording(context, "BCI2000", clock);
    }
}
