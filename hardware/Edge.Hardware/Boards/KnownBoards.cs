namespace Edge.Hardware.Boards;

/// <summary>The built-in profiles.</summary>
internal static class KnownBoards
{
    /// <summary>Keirn and Aunon's six sites for mental tasks, with Fz and Pz for ERPs: every region of the scalp has one.</summary>
    private static readonly string[] Eight = ["Fz", "C3", "C4", "P3", "Pz", "P4", "O1", "O2"];
    private static readonly string[] Sixteen = [.. Eight, "Fp1", "Fp2", "F7", "F3", "F4", "F8", "Cz", "Oz"];

    public static BoardProfile PiEeg { get; } = new("pieeg", Eight) { SeriesOhms = 5000, Led = true };

    public static BoardProfile PiEeg16 { get; } = PiEeg with { Name = "pieeg-16", Electrodes = Sixteen, Topology = Topology.TwoClocks };

    public static BoardProfile Evm { get; } = new("ti-evm", Eight) { DataReadyPin = 25, SeriesOhms = 5000 };

    public static BoardProfile Simulated { get; } = PiEeg with { Name = "simulated" };

    public static IReadOnlyList<BoardProfile> All { get; } =
    [
        PiEeg,
        PiEeg16,
        Evm,
        Evm with { Name = "ads1299-4", ChannelsPerChip = 4, Electrodes = ["Fz", "Pz", "O1", "O2"] },
        Evm with { Name = "ads1299-6", ChannelsPerChip = 6, Electrodes = ["C3", "C4", "P3", "P4", "O1", "O2"] },
        Evm with { Name = "daisy-16", Topology = Topology.DaisyChain, Electrodes = Sixteen },
        Simulated,
    ];

    public static string Names => string.Join(", ", All.Select(board => board.Name));

    public static BoardProfile? Find(string name) =>
        All.FirstOrDefault(board => Plain(board.Name).Equals(Plain(name), StringComparison.OrdinalIgnoreCase));

    /// <summary>The smallest simulated board with an input for each electrode.</summary>
    public static BoardProfile SimulatedFor(IReadOnlyList<string?> electrodes) => Simulated with
    {
        Electrodes = electrodes,
        ChannelsPerChip = electrodes.Count switch
        {
            <= 4 => 4,
            <= 6 => 6,
            _ => 8,
        },
        Topology = electrodes.Count <= 8 ? Topology.Single : Topology.DaisyChain,
    };

    private static string Plain(string name) => name.Trim().Replace("-", "", StringComparison.Ordinal);
}
