namespace Edge.Hardware.Chips;

/// <summary>The ADS1299's figures, from TI's datasheet SBAS499C.</summary>
internal static class Datasheet
{
    public const double MasterHertz = 2_048_000, ReferenceMicrovolts = 4_500_000, TestSignalMicrovolts = ReferenceMicrovolts / 2400;
    public const double ExcitationHertz = MasterHertz / 65_536;
    public const int MaxCode = 0x7FFFFF, MinCode = -0x800000, FullScaleCode = 0x800000, StatusBytes = 3;
    public const long ReferenceStartUp = 150 * Clock.Millisecond, PowerOnReset = 128 * Clock.Millisecond;

    /// <summary>The first result comes four periods and these nine clock ticks after START.</summary>
    public const long SettlingExtra = (long)(9 * Clock.Second / MasterHertz);

    /// <summary>Indexed by the GAIN bits.</summary>
    public static ReadOnlySpan<int> Gains => [1, 2, 4, 6, 8, 12, 24];

    /// <summary>Indexed by the DR bits.</summary>
    public static ReadOnlySpan<int> Rates => [16_000, 8000, 4000, 2000, 1000, 500, 250];

    private static ReadOnlySpan<float> Noise =>
    [
        21.70f, 10.85f, 5.60f, 3.87f, 3.05f, 2.27f, 1.66f,
        6.93f, 3.65f, 1.98f, 1.31f, 1.11f, 0.92f, 0.80f,
        4.33f, 2.28f, 1.24f, 0.93f, 0.79f, 0.65f, 0.56f,
        3.06f, 1.61f, 0.88f, 0.66f, 0.56f, 0.46f, 0.40f,
        2.17f, 1.14f, 0.62f, 0.46f, 0.39f, 0.32f, 0.28f,
        1.53f, 0.81f, 0.44f, 0.33f, 0.28f, 0.23f, 0.20f,
        1.08f, 0.57f, 0.31f, 0.23f, 0.20f, 0.16f, 0.14f,
    ];

    /// <summary>Typical microvolts RMS with the inputs shorted.</summary>
    public static double NoiseMicrovolts(int rate, int gain) => Noise[(Rates.IndexOf(rate) * Gains.Length) + Gains.IndexOf(gain)];

    public static float Microvolts(int code, int gain) => (float)(code * FullScale(gain) / FullScaleCode);

    public static double FullScale(int gain) => ReferenceMicrovolts / gain;

    public static int FrameBytes(int channels) => StatusBytes + (3 * channels);

    /// <summary>The gain of the sinc³ decimation filter.</summary>
    public static double FilterGain(double hertz, double rate) => Math.Pow(double.SinPi(hertz / rate) / (Math.PI * hertz / rate), 3);
}
