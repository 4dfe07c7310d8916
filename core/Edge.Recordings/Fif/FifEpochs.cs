using System.Buffers.Binary;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Fif;

/// <summary>Where the epochs of a file such as NAME-epo.fif start, and the event that each was cut at.</summary>
internal sealed class FifEpochs(ReadContext context)
{
    /// <summary>A matrix ends with its three lengths, last first, and the number 3.</summary>
    public const int ShapeBytes = 16;

    private readonly List<(int Row, int EventRow, string Label)> _epochs = [];
    private readonly Dictionary<string, string> _names = [];
    private double[] _triples = [];
    private double _firstSample;

    public bool Any => _epochs.Count > 0;

    /// <summary>Takes what the tag says of the epochs that follow it, if anything.</summary>
    public void Read(FifTags tag)
    {
        switch (tag.Block, tag.Kind)
        {
            case (FifBlock.Events, FifKind.Events):
                _triples = tag.Numbers();
                break;
            case (FifBlock.Events, FifKind.Comment):
                // "left:1;right:2"
                foreach (string pair in tag.Text.Split(';').Where(pair => pair.Contains(':')))
                {
                    _names.TryAdd(pair[(pair.LastIndexOf(':') + 1)..], pair[..pair.LastIndexOf(':')]);
                }

                break;
            case (FifBlock.Epochs, FifKind.FirstSample):
                _firstSample = tag.Number;
                break;
        }
    }

    /// <summary>Notes the epochs in a matrix that fills some rows of the recording, and returns the samples in each.</summary>
    public int Add(FifTags matrix, int firstRow, int rows, int channels)
    {
        int Length(int index) => BinaryPrimitives.ReadInt32BigEndian(matrix.Data[^(ShapeBytes - (4 * index))..]);
        int samples = Length(0), count = Length(2);
        if (Length(3) != 3 || Length(1) != channels || samples < 1 || (long)samples * count != rows || _triples.Length != 3L * count)
        {
            throw context.Damaged("its epochs do not match its channels and events");
        }

        bool holdsEvent = -_firstSample >= 0 && -_firstSample < samples;
        if (!holdsEvent)
        {
            context.Warn("The epochs do not include the time of their events, so each event was put at the start of its epoch.");
        }

        context.CheckEventCount(_epochs.Count + count);
        for (int i = 0; i < count; i++)
        {
            string code = EventList.Code(_triples[(3 * i) + 2]);
            int row = firstRow + (i * samples);
            _epochs.Add((row, holdsEvent ? row - (int)_firstSample : row, _names.GetValueOrDefault(code, code)));
        }

        return samples;
    }

    /// <summary>Sets the epochs a second apart, and returns their events.</summary>
    public EventList Place(RowClock clock)
    {
        var events = new EventList(context);
        _epochs.ForEach(epoch => clock.AddBreak(epoch.Row));
        _epochs.ForEach(epoch => events.Add(clock.Onset(epoch.EventRow), 0, epoch.Label));
        return events;
    }
}
