namespace Edge.Recordings.Headsets;

/// <summary>The columns of a board's table with no header, counted from 0. Other columns are other sensors, and are left out.</summary>
/// <param name="Name">For <c>--brainflow-board</c>.</param>
/// <param name="Ids">BrainFlow's numbers for it, between spaces.</param>
/// <param name="Rate">Its default rate; null if it has none.</param>
/// <param name="Channels">How many columns of EEG, in microvolts.</param>
/// <param name="Time">The column of Unix time, or −1.</param>
/// <param name="Electrodes">Their names, where the headset fixes them.</param>
internal sealed record BoardLayout(string Name, string Ids, double? Rate, int Channels, int Time, string Electrodes = "")
{
    private const string Muse = "TP9 AF7 AF8 TP10", BrainBit = "T3 T4 O1 O2";

    public static BoardLayout[] Known { get; } =
    [
        new("synthetic", "-1", Rate: 250, Channels: 16, Time: 30),
        new("cyton", "0", Rate: 250, Channels: 8, Time: 22) { HasCytonRail = true },
        new("ganglion", "1 46", Rate: 200, Channels: 4, Time: 13),
        new("cyton-daisy", "2", Rate: 125, Channels: 16, Time: 30) { HasCytonRail = true },
        new("ganglion-wifi", "4", Rate: 1600, Channels: 4, Time: 23),
        new("cyton-wifi", "5", Rate: 1000, Channels: 8, Time: 22) { HasCytonRail = true },
        new("cyton-daisy-wifi", "6", Rate: 1000, Channels: 16, Time: 30) { HasCytonRail = true },
        new("brainbit", "7", Rate: 250, Channels: 4, Time: 10, BrainBit),
        new("unicorn", "8", Rate: 250, Channels: 8, Time: 17, "Fz C3 Cz C4 Pz PO7 Oz PO8") { FirstChannel = 0, Counter = 15 },
        new("callibri", "9", Rate: 250, Channels: 1, Time: 2),
        new("notion-1", "13", Rate: 250, Channels: 8, Time: 10, "CP6 F6 C4 CP4 CP3 F5 C3 CP5"),
        new("notion-2", "14", Rate: 250, Channels: 8, Time: 10, "CP5 F5 C3 CP3 CP6 F6 C4 CP4"),
        new("freeeeg32", "17", Rate: 512, Channels: 32, Time: 33),
        new("brainbit-bled", "18", Rate: 250, Channels: 4, Time: 6, BrainBit),
        new("muse", "21 22 38 39", Rate: 256, Channels: 4, Time: 6, Muse),
        new("crown", "23", Rate: 256, Channels: 8, Time: 10, "CP3 C3 F5 PO3 PO4 F6 C4 CP4"),
        new("ant-neuro-8", "25 26", Rate: null, Channels: 8, Time: 10),
        new("ant-neuro-16", "29 32", Rate: null, Channels: 16, Time: 18),
        new("ant-neuro-24", "51", Rate: null, Channels: 24, Time: 30),
        new("ant-neuro-32", "28 33", Rate: null, Channels: 32, Time: 34),
        new("ant-neuro-32-emg", "30 34", Rate: null, Channels: 32, Time: 58),
        new("ant-neuro-64", "27 35", Rate: null, Channels: 64, Time: 66),
        new("ant-neuro-64-emg", "31 36", Rate: null, Channels: 64, Time: 90),
        new("enophone", "37", Rate: 250, Channels: 4, Time: 5, "A2 A1 C4 C3"),
        new("muse-2016", "41 42", Rate: 256, Channels: 4, Time: 5, Muse),
        new("explore-4", "44", Rate: 250, Channels: 4, Time: 6),
        new("explore-8", "45 54", Rate: 250, Channels: 8, Time: 10),
        new("ntl-wifi", "50", Rate: 250, Channels: 8, Time: 23),
        new("freeeeg128", "52", Rate: 256, Channels: 128, Time: 129),
        new("explore-32", "55", Rate: 250, Channels: 32, Time: 34),
        new("pieeg", "56", Rate: 250, Channels: 8, Time: 9)
        {
            Caution = "BrainFlow's PiEEG driver is known to misread negative codes. Look at the traces before trusting this file.",
        },
        new("neurosity", "", Rate: null, Channels: 8, Time: 10) { Format = "Neurosity CSV", Marker = 9, SecondsPerTick = 1e-3 },
        new("unicorn-recorder", "", Rate: 250, Channels: 8, Time: -1)
        {
            Format = "Unicorn CSV", FirstChannel = 0, Counter = 15, Marker = 17, Width = 17,
        },
    ];

    public string Format { get; init; } = $"BrainFlow ({Name})";

    public int FirstChannel { get; private init; } = 1;

    public int Counter { get; private init; }

    /// <summary>The column of markers, which BrainFlow has written since 2021.</summary>
    public int Marker { get; private init; } = Time + 1;

    /// <summary>Its number of columns, without the markers, if no time column shows where it ends.</summary>
    public int? Width { get; private init; }

    public double SecondsPerTick { get; private init; } = 1;

    public bool HasCytonRail { get; private init; }

    public string? Caution { get; private init; }

    /// <summary>The same table with columns added before it, such as pandas' row numbers.</summary>
    public BoardLayout After(int columns) => this with
    {
        FirstChannel = FirstChannel + columns,
        Counter = Counter + columns,
        Time = Time < 0 ? Time : Time + columns,
        Marker = Marker + columns,
        Width = Width + columns,
    };
}
