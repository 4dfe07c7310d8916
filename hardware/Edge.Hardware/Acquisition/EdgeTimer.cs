using System.Runtime.CompilerServices;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Acquisition;

/// <summary>
/// One chip's time base. Frames carry no counter, but the chip converts on an even grid, and which result it holds depends only on the
/// time. An edge's stamp is the time of its interrupt, which may be late by any amount. So the grid is fitted to the medians of many
/// stamps, and a stamp belongs to the last grid point before it.
/// </summary>
internal sealed class EdgeTimer(int rate)
{
    /// <summary>The stamps in one fit. With a third of all interrupts late, the median of so many is still a prompt one.</summary>
    private const int FitLength = 32;

    /// <summary>The share of a fit's shift that goes into the period. A quarter settles in a few fits, without overshoot.</summary>
    private const double PeriodGain = 0.25;

    /// <summary>In periods: half of a fit's stamps must lie this near their median, and that this near where it was expected.</summary>
    private const double Agreement = 0.125;

    /// <summary>How far the period may be off while no fit checks it, as a share.</summary>
    private const double Wander = 500e-6;

    /// <summary>After so many stamps in a row off the grid, it may be the grid that is wrong.</summary>
    private const int MaxStrays = 4;

    private readonly double[] _lateness = new double[FitLength];
    private long _anchorIndex, _anchorTime, _startDelay, _measuredTime;
    private double _spread, _phase;
    private int _stamps, _strays;
    private bool _hasStarted, _isFitted, _isScattered;

    /// <summary>Nanoseconds per sample, lately. The oscillator may be 2.5 % off its nominal value, and drifts as it warms.</summary>
    public double Period { get; set; } = (double)Clock.Second / rate;

    /// <summary>Samples per second, over the whole stream.</summary>
    public double MeasuredRate => Clock.Second / (MeasuredSteps == 0 ? Period : (double)_measuredTime / MeasuredSteps);

    public long MeasuredSteps { get; private set; }

    /// <summary>The newest edge's sample.</summary>
    public long Index { get; private set; } = -1;

    /// <summary>When that sample was ready.</summary>
    public long Time => TimeOf(Index);

    /// <summary>When the next is due.</summary>
    public long Due => TimeOf(Index + 1);

    /// <summary>A margin for the jitter of prompt interrupts.</summary>
    public long Guard => (long)(Period / 16);

    /// <summary>From this time on, the chip surely holds the newest edge's sample.</summary>
    public long HeldFrom => Time + _startDelay + (long)Uncertainty;

    /// <summary>And until this time.</summary>
    public long HeldUntil => Due - Guard - (long)Uncertainty;

    /// <summary>The newest edge's stamp was off the grid.</summary>
    public bool IsLate => _strays > 0;

    /// <summary>The stamps do not bear the grid out, so no sample's number can be trusted.</summary>
    public bool IsInDoubt => _isScattered || _strays >= MaxStrays;

    /// <summary>How far the grid may be off, to either side.</summary>
    private double Uncertainty => _spread + (Wander * Period * Math.Max(0, Index - _anchorIndex - (2 * FitLength)));

    /// <summary>Lays the grid anew: the first result comes four periods after START, when the filter has settled.</summary>
    /// <param name="earliest">A time before START was sent.</param>
    /// <param name="latest">A time after.</param>
    public void Start(long earliest, long latest)
    {
        long time = earliest + (long)(4 * Period) + Datasheet.SettlingExtra;

        // What rounding leaves over is carried, so that restarts do not add their roundings up.
        double position = _hasStarted ? PositionOf(time) + _phase : 0;
        _anchorIndex = Math.Max((long)Math.Round(position), Index + 1);
        _phase = Math.Clamp(position - _anchorIndex, -0.5, 0.5);
        _anchorTime = time;
        _startDelay = latest - earliest;
        Index = _anchorIndex - 1;
        (_stamps, _strays, _spread) = (0, MaxStrays, 0);
        (_hasStarted, _isFitted, _isScattered) = (true, false, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeOf(long index) => _anchorTime + (long)Math.Round((index - _anchorIndex) * Period);

    public long IndexAt(long time) => (long)Math.Round(PositionOf(time));

    /// <summary>Numbers an edge by its stamp.</summary>
    /// <returns>False if its sample has had an edge already.</returns>
    public bool Accept(long stamp)
    {
        double margin = Math.Min(Guard + Uncertainty, Period / 2);
        long index = (long)Math.Floor(PositionOf(stamp + (long)margin));
        if (index <= Index)
        {
            return false;
        }

        Index = index;
        long lateness = stamp - Time;
        _strays = lateness <= _startDelay + margin ? 0 : _strays + 1;

        // Nearly a period late looks the same as a little early, and only the majority can tell which it was.
        _lateness[_stamps++] = lateness - (Period * Math.Round((lateness - (_startDelay / 2)) / Period));
        if (_stamps == FitLength)
        {
            _stamps = 0;
            Fit();
        }

        return true;
    }

    /// <summary>Takes the next edge as come, though it was not seen.</summary>
    public void Predict() => Index++;

    private double PositionOf(long time) => _anchorIndex + ((time - _anchorTime) / Period);

    private void Fit()
    {
        SortLateness();
        double shift = _lateness[FitLength / 2];
        int agreeing = 0;
        foreach (double lateness in _lateness)
        {
            agreeing += Math.Abs(lateness - shift) <= Agreement * Period ? 1 : 0;
        }

        // A chip's clock cannot jump, so stamps that all jump together are all late.
        bool jumps = _isFitted && Math.Abs(shift) > (Agreement * Period) + Uncertainty;
        _isScattered = jumps || agreeing < FitLength / 2;
        if (_isScattered)
        {
            return;
        }

        long time = Time + (long)shift, steps = Index - _anchorIndex;
        if (_isFitted)
        {
            _measuredTime += time - _anchorTime;
            MeasuredSteps += steps;
            Period += PeriodGain * shift / steps;
        }

        // No stamp is early, so the true edges lie at the low end of the stamps: about twice as far below the median as the quartile.
        _spread = 2 * (shift - _lateness[FitLength / 4]);
        (_anchorIndex, _anchorTime, _startDelay, _isFitted) = (Index, time, 0, true);
    }

    /// <summary>By insertion, because the library's sort allocates on first use.</summary>
    private void SortLateness()
    {
        for (int i = 1; i < FitLength; i++)
        {
            for (int k = i; k > 0 && _lateness[k] < _lateness[k - 1]; k--)
            {
                (_lateness[k], _lateness[k - 1]) = (_lateness[k - 1], _lateness[k]);
            }
        }
    }
}
