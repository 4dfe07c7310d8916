using Edge.Hardware.Chips;
using Edge.Simulation.Faults;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Chips;

/// <summary>
/// The analog side of one input, from the electrode to its code: multiplexer, lead-off current, offset, noise, filter and clipping.
/// </summary>
/// <param name="slot">Its place on the board.</param>
/// <param name="channel">Its place on its chip.</param>
/// <param name="contactKiloohms">The electrode's impedance.</param>
/// <param name="seriesKiloohms">The board's resistance in series with it.</param>
/// <param name="isRecorded">The electrode's signal has been through an amplifier already.</param>
internal sealed class SimulatedChannel(int slot, int channel, double contactKiloohms, double seriesKiloohms, bool isRecorded)
{
    private const double OffsetMicrovolts = -535, BeyondRail = 1e7, FalseKiloohms = 10;
    private SeededRandom _random = SeededRandom.Of("channel", slot);
    private double _last, _beforeLast;
    private double? _ownOffset;

    /// <summary>Whether the comparator would call this electrode off.</summary>
    public static bool LooksOff(in FaultSet faults) => faults.Has(FaultKind.LeadOff) || faults.Has(FaultKind.BiasOff);

    public bool IsOnElectrode(RegisterFile registers) => (registers[Register.Channel1 + channel] & 0x87) == 0;

    public int Convert(SimulatedChip chip, long conversion, double electrode, in FaultSet faults)
    {
        RegisterFile registers = chip.Registers;
        int setting = registers[Register.Channel1 + channel];
        int gain = Datasheet.Gains[Math.Min((setting >> 4) & 7, 6)], rate = registers.Rate;
        if ((setting & Register.ChannelOff) != 0 || faults.Has(FaultKind.Flat))
        {
            return 0;
        }

        if (!chip.HasReference(chip.TimeOf(conversion)))
        {
            return (int)_random.Between(Datasheet.MinCode, Datasheet.MaxCode);
        }

        double seconds = (double)conversion / rate;
        bool onElectrode = IsOnElectrode(registers);
        double value = onElectrode ? electrode + Artefacts(seconds, faults) : Internal(registers, setting & 7, seconds);
        if (!(onElectrode && isRecorded))
        {
            // Sampled once a period, the response of a sinc³ filter is 1/8, 6/8, 1/8.
            if (conversion == 0)
            {
                _last = _beforeLast = value;
            }

            double filtered = (value + (6 * _last) + _beforeLast) / 8;
            (_beforeLast, _last) = (_last, value);
            value = filtered;
            value += (OffsetMicrovolts / gain) + (Datasheet.NoiseMicrovolts(rate, gain) * _random.Normal());
        }

        if (onElectrode)
        {
            value = Rested(value, faults) + faults.AddedMicrovolts + Contact(registers, seconds, faults);
        }

        value += faults.Has(FaultKind.Noise) ? 20 * Datasheet.NoiseMicrovolts(rate, gain) * _random.Normal() : 0;
        value *= faults.Has(FaultKind.GainError) ? 0.8 : 1;
        return (int)Math.Clamp(
            Math.Round(value * (gain * 8388608.0 / Datasheet.ReferenceMicrovolts)), Datasheet.MinCode, Datasheet.MaxCode);
    }

    private static double Internal(RegisterFile registers, int multiplexer, double seconds)
    {
        const int Supply = 3, Temperature = 4;
        int config = registers[Register.Config2];
        double cycles = seconds * Datasheet.MasterHertz / ((config & 3) == 1 ? 1 << 20 : 1 << 21);
        bool isDoubled = (config & 4) != 0;
        bool isLow = (config & 3) == 3 || cycles % 1 < 0.5;
        double test = Datasheet.TestSignalMicrovolts * (isDoubled ? 2 : 1) * (isLow ? -1 : 1);
        return multiplexer switch
        {
            (int)InputSource.TestSignal when (config & 0x10) != 0 => test,
            Supply => 2_500_000,
            Temperature => 145_300,
            _ => 0,
        };
    }

    private double Artefacts(double seconds, in FaultSet faults)
    {
        double hum = faults.Has(FaultKind.Mains) || LooksOff(faults) ? 3000 * double.SinPi(100 * seconds) : 0;
        double blink = faults.Has(FaultKind.Blink) ? 800 * Math.Pow(double.SinPi(2 * seconds), 4) : 0;
        double muscle = faults.Has(FaultKind.Muscle) ? (80 * _random.Normal()) + (200 * double.SinPi(146 * seconds)) : 0;
        return hum + blink + muscle;
    }

    /// <summary>Moves the signal to the level at which a fault makes the input rest.</summary>
    private double Rested(double value, in FaultSet faults)
    {
        if (faults.RestingMicrovolts is not double level)
        {
            _ownOffset = null;
            return value;
        }

        _ownOffset ??= value;
        return value - _ownOffset.Value + level;
    }

    /// <summary>What the contact adds: the lead-off current across its impedance, or the rail if it is open.</summary>
    private double Contact(RegisterFile registers, double seconds, in FaultSet faults)
    {
        bool carriesCurrent = ((registers[Register.LeadOffSenseP] >> channel) & 1) != 0;
        if (faults.Has(FaultKind.Rail) || faults.Has(FaultKind.ReferenceOff) || (carriesCurrent && faults.Has(FaultKind.LeadOff)))
        {
            return BeyondRail;
        }

        int leadOff = registers[Register.LeadOff];
        double kiloohms = (faults.Has(FaultKind.BiasOff) ? FalseKiloohms : contactKiloohms) + seriesKiloohms;
        double microvolts = ((leadOff & 4) != 0 ? 24 : 6) * kiloohms;
        if (!carriesCurrent || (leadOff & 3) == 0)
        {
            return carriesCurrent && !isRecorded ? microvolts : 0;
        }

        // A square wave, harmonic by harmonic, through the filter.
        double hertz = (leadOff & 3) switch
        {
            1 => Datasheet.ExcitationHertz / 4,
            2 => Datasheet.ExcitationHertz,
            _ => registers.Rate / 4.0,
        };
        double wave = 0;
        for (int n = 1; n <= 9; n += 2)
        {
            wave += 4 / (Math.PI * n) * Datasheet.FilterGain(n * hertz, registers.Rate) * double.SinPi(2 * n * hertz * seconds);
        }

        return microvolts * wave;
    }
}
