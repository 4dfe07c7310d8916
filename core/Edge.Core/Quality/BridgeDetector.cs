namespace Edge.Core.Quality;

/// <summary>
/// Finds electrodes that gel or sweat has joined, with no model to go by. Their electrical distance, the mean square of their difference
/// (Tenke and Kayser 2001), is far below that of any two places on a scalp.
/// </summary>
/// <param name="channels">How many.</param>
/// <param name="blockFrames">The frames that make a second.</param>
internal sealed class BridgeDetector(int channels, int blockFrames)
{
    // Neighbours 3 cm apart differ by more than this many µV², and by more than this share of their summed power.
    private const double MaxDistance = 1, MaxShare = 0.02;

    // Under this share, the signals are the same whatever their unit.
    private const double SameShare = 1e-4;

    // A bridge is named after this many seconds in a row, and stays named until it is this many times over the limit.
    private const int Seconds = 2;
    private const double Release = 2;

    private readonly double[] _distances = new double[Signature.Pairs(channels)], _powers = new double[channels];
    private readonly int[] _runs = new int[Signature.Pairs(channels)], _partners = [.. Enumerable.Repeat(-1, channels)];
    private int _frames;

    /// <summary>The channel that each is bridged with; −1 for none.</summary>
    public ReadOnlySpan<int> Partners => _partners;

    /// <param name="eeg">A frame without offset and hum.</param>
    /// <param name="humPower">Each channel's mean square of hum, which joined electrodes share too.</param>
    public void Push(ReadOnlySpan<double> eeg, ReadOnlySpan<double> humPower)
    {
        int at = 0;
        for (int i = 0; i < channels; i++)
        {
            _powers[i] += eeg[i] * eeg[i] / blockFrames;
            for (int j = 0; j < i; j++)
            {
                _distances[at++] += (eeg[i] - eeg[j]) * (eeg[i] - eeg[j]) / blockFrames;
            }
        }

        if (++_frames == blockFrames)
        {
            Judge(humPower);
            _frames = 0;
            Array.Clear(_distances);
            Array.Clear(_powers);
        }
    }

    private void Judge(ReadOnlySpan<double> humPower)
    {
        Array.Fill(_partners, -1);
        int at = 0;
        for (int i = 1; i < channels; i++)
        {
            for (int j = 0; j < i; j++, at++)
            {
                double power = _powers[i] + _powers[j], hum = Math.Sqrt(humPower[i]) - Math.Sqrt(humPower[j]);
                double limit = Math.Max(Math.Min(MaxDistance, MaxShare * power), SameShare * power) * (_runs[at] == Seconds ? Release : 1);
                bool sharesHum = hum * hum <= MaxDistance + (MaxShare * (humPower[i] + humPower[j]));
                _runs[at] = _distances[at] < limit && sharesHum ? Math.Min(_runs[at] + 1, Seconds) : 0;
                if (_runs[at] == Seconds)
                {
                    _partners[i] = _partners[i] < 0 ? j : _partners[i];
                    _partners[j] = _partners[j] < 0 ? i : _partners[j];
                }
            }
        }
    }
}
