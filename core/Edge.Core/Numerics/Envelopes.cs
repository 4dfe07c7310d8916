using System.Runtime.InteropServices;

namespace Edge.Core.Numerics;

/// <summary>
/// The splines through a signal's maxima and minima, with two extrema of each kind mirrored past each edge (Rilling et al. 2003).
/// </summary>
internal ref struct Envelopes
{
    private const int Mirrored = 2;
    private readonly Span<int> _positions;
    private readonly Span<double> _knotTimes, _knotValues, _spline;
    private Span<int> _maxima, _minima;

    public Envelopes(int length, Span<double> workspace)
    {
        int knots = Knots(length);
        Upper = workspace[..length];
        Lower = workspace.Slice(length, length);
        _positions = MemoryMarshal.Cast<double, int>(workspace.Slice(2 * length, knots));
        _knotTimes = workspace.Slice((2 * length) + knots, knots);
        _knotValues = workspace.Slice((2 * length) + (2 * knots), knots);
        _spline = workspace.Slice((2 * length) + (3 * knots), 2 * knots);
    }

    public Span<double> Upper { get; }

    public Span<double> Lower { get; }

    public readonly int Extrema => _maxima.Length + _minima.Length;

    public static int Workspace(int length) => (2 * length) + (5 * Knots(length));

    /// <summary>False when there are under three extrema, and so no envelopes.</summary>
    public bool Fit(ReadOnlySpan<double> signal)
    {
        FindExtrema(signal);
        if (Extrema < 3)
        {
            return false;
        }

        Reflection start = Reflect(signal, atEnd: false), end = Reflect(signal, atEnd: true);
        Draw(signal, _maxima, (start.Axis, start.FirstMaximum), (end.Axis, end.FirstMaximum), Upper);
        Draw(signal, _minima, (start.Axis, start.FirstMinimum), (end.Axis, end.FirstMinimum), Lower);
        return true;
    }

    private static int Knots(int length) => (length / 2) + (2 * Mirrored) + 1;

    /// <summary>The position of the extremum that is <paramref name="rank"/> from an edge. Rank −1 is the edge itself.</summary>
    private static int Nth(ReadOnlySpan<int> extrema, int rank, bool atEnd, int length)
    {
        if (atEnd)
        {
            return rank < 0 ? length - 1 : extrema[^(rank + 1)];
        }

        return rank < 0 ? 0 : extrema[rank];
    }

    private void FindExtrema(ReadOnlySpan<double> signal)
    {
        Span<int> maxima = _positions[..(_positions.Length / 2)], minima = _positions[maxima.Length..];
        int highs = 0, lows = 0, direction = 0, levelSince = 0;
        for (int t = 1; t < signal.Length; t++)
        {
            int step = (signal[t] > signal[t - 1] ? 1 : 0) - (signal[t] < signal[t - 1] ? 1 : 0);
            if (step != 0)
            {
                // A plateau counts once, at its middle. Both slots are written and one kept, which spares a branch that noise would defeat.
                maxima[highs] = minima[lows] = (levelSince + t - 1) / 2;
                highs += direction - step == 2 ? 1 : 0;
                lows += step - direction == 2 ? 1 : 0;
                direction = step;
                levelSince = t;
            }
        }

        _maxima = maxima[..highs];
        _minima = minima[..lows];
    }

    private readonly Reflection Reflect(ReadOnlySpan<double> signal, bool atEnd)
    {
        int n = signal.Length, edge = atEnd ? n - 1 : 0;
        bool maximumFirst = Nth(_maxima, 0, atEnd, n) < Nth(_minima, 0, atEnd, n) != atEnd;
        ReadOnlySpan<int> near = maximumFirst ? _maxima : _minima;
        ReadOnlySpan<int> far = maximumFirst ? _minima : _maxima;
        int axis = Nth(near, 0, atEnd, n);
        int firstNear = 1;
        int firstFar = 0;
        if (signal[edge] > signal[Nth(far, 0, atEnd, n)] != maximumFirst)
        {
            // The edge sample overshoots the other kind of extremum, so it counts as one.
            (axis, firstNear, firstFar) = (edge, 0, -1);
        }
        else if (FallsShort(near, 1) || FallsShort(far, 0))
        {
            axis = edge;
            firstNear = 0;
        }

        return maximumFirst ? new Reflection(axis, firstNear, firstFar) : new Reflection(axis, firstFar, firstNear);

        bool FallsShort(ReadOnlySpan<int> extrema, int first) =>
            Math.Abs(Nth(extrema, Math.Min(first + Mirrored, extrema.Length) - 1, atEnd, n) - axis) < Math.Abs(axis - edge);
    }

    private readonly void Draw(
        ReadOnlySpan<double> signal, ReadOnlySpan<int> extrema, (int Axis, int First) start, (int Axis, int First) end,
        Span<double> envelope)
    {
        int count = 0, n = signal.Length;
        for (int rank = Math.Min(start.First + Mirrored, extrema.Length) - 1; rank >= start.First; rank--)
        {
            int t = Nth(extrema, rank, atEnd: false, n);
            _knotTimes[count] = (2 * start.Axis) - t;
            _knotValues[count++] = signal[t];
        }

        foreach (int t in extrema)
        {
            _knotTimes[count] = t;
            _knotValues[count++] = signal[t];
        }

        for (int rank = end.First; rank < Math.Min(end.First + Mirrored, extrema.Length); rank++)
        {
            int t = Nth(extrema, rank, atEnd: true, n);
            _knotTimes[count] = (2 * end.Axis) - t;
            _knotValues[count++] = signal[t];
        }

        CubicSpline.Sample(_knotTimes[..count], _knotValues[..count], envelope, _spline);
    }

    /// <summary>The sample to mirror about, and the rank of the first maximum and minimum to mirror.</summary>
    private readonly record struct Reflection(int Axis, int FirstMaximum, int FirstMinimum);
}
