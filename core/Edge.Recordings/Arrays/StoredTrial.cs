using Edge.Recordings.Reading;

namespace Edge.Recordings.Arrays;

/// <summary>A stretch of samples with no gap, as a view of the array that stores it.</summary>
internal sealed class StoredTrial
{
    private readonly StoredArray _array;
    private readonly int _start, _channelStride, _sampleStride;

    private StoredTrial(StoredArray array, string[] axes, int index)
    {
        _array = array;
        _channelStride = Array.IndexOf(axes, ArrayAxes.Channels) is >= 0 and int channels ? array.Stride(channels) : 0;
        _sampleStride = array.Stride(Array.IndexOf(axes, ArrayAxes.Samples));
        Channels = ArrayAxes.Length(array, axes, ArrayAxes.Channels);
        Samples = ArrayAxes.Length(array, axes, ArrayAxes.Samples);

        // The classes take turns, as they did in the experiment. Other trials come in the order that they, and their labels, are stored.
        if (Array.IndexOf(axes, ArrayAxes.Classes) is >= 0 and int classes)
        {
            index = Math.DivRem(index, array.Dimensions[classes], out int place);
            _start = place * array.Stride(classes);
            Class = $"{place + 1}";
        }

        for (int i = 0; i < axes.Length; i++)
        {
            int axis = array.IsRowMajor ? axes.Length - 1 - i : i;
            if (axes[axis] == ArrayAxes.Trials)
            {
                index = Math.DivRem(index, array.Dimensions[axis], out int place);
                _start += place * array.Stride(axis);
            }
        }
    }

    public int Channels { get; }

    public int Samples { get; }

    /// <summary>Its place along a dimension of classes, from 1; null if there is none.</summary>
    public string? Class { get; }

    /// <summary>Its place in a list of the trials' labels.</summary>
    public int Place { get; private set; }

    /// <summary>The row of the recording at which it starts.</summary>
    public int FirstRow { get; set; }

    /// <summary>The row of its event.</summary>
    public int EventRow { get; set; }

    /// <param name="context">The file.</param>
    /// <param name="array">The samples.</param>
    /// <param name="axes">Its dimensions.</param>
    /// <param name="firstPlace">The place of the first of its trials among those of its run.</param>
    public static StoredTrial[] Of(ReadContext context, StoredArray array, string[] axes, int firstPlace)
    {
        int count = ArrayAxes.Length(array, axes, ArrayAxes.Trials) * ArrayAxes.Length(array, axes, ArrayAxes.Classes);
        StoredTrial[] trials = count <= Limits.Segments
            ? new StoredTrial[count]
            : throw context.Error($"would have {count:N0} trials, over the limit of {Limits.Segments:N0}", "Check the order of --axes.");
        for (int i = 0; i < count; i++)
        {
            trials[i] = new StoredTrial(array, axes, i) { Place = firstPlace + i };
        }

        return trials;
    }

    public double At(int sample, int channel) => _array.At(_start + (sample * _sampleStride) + (channel * _channelStride));

    /// <summary>Writes its samples into the recording's frames.</summary>
    public void CopyTo(float[] frames)
    {
        for (int sample = 0, next = FirstRow * Channels; sample < Samples; sample++)
        {
            for (int channel = 0; channel < Channels; channel++)
            {
                frames[next++] = (float)At(sample, channel);
            }
        }
    }
}
