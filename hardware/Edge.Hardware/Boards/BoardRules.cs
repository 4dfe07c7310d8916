using Edge.Core;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Boards;

/// <summary>What a profile must satisfy before a driver sees it.</summary>
internal static class BoardRules
{
    public const string Safety =
        "With electrodes on a person, run the Pi and everything cabled to it from a battery only: no charger, Ethernet, mains screen or "
        + "USB link. Software cannot check this. Edge is a research tool, not a medical device.";

    public const int MaxPin = 511;
    private const int MaxNameLength = 16, MaxCommandHertz = 3_900_000, MaxFrameHertz = 20_000_000, MaxTwoClockRate = 2000;

    /// <exception cref="InputException">The first rule that it breaks.</exception>
    public static BoardProfile Checked(this BoardProfile board)
    {
        CheckInputs(board);
        Require(
            Datasheet.Rates.Contains(board.Rate),
            $"the chip has no rate of {board.Rate}",
            "Use 250, 500, 1000, 2000, 4000, 8000 or 16000.");
        Require(
            board.Ports == 1 || board.Rate <= MaxTwoClockRate,
            "two chips on their own clocks cannot be paired at this rate",
            "Use 2000 or less.");
        Require(
            board.LeadOffNanoamps is 0 or 6 or 24,
            $"a lead-off current of {board.LeadOffNanoamps} nA is not offered",
            "Use 0, 6 or 24: the chip's microampere currents are not safe on a person.");
        Require(
            board.CommandHertz is >= 10_000 and <= MaxCommandHertz,
            $"the chip cannot decode commands at {board.CommandHertz} Hz",
            "Use 10000 to 3900000; 500000 is known to work.");
        Require(
            board.FrameClock >= board.MinFrameHertz && board.FrameClock <= MaxFrameHertz,
            $"frames cannot be read at {board.FrameClock} Hz at this rate",
            $"Use {board.MinFrameHertz} to {MaxFrameHertz}, or leave frameHertz out.");
        Require(
            board is { SpiBus: >= 0, ChipSelect: >= 0, SeriesOhms: >= 0 },
            "spiBus, chipSelect or seriesOhms is negative",
            "Use 0 or more.");
        int[] pins = board.Pins();
        Require(
            pins.All(pin => pin is >= 0 and <= MaxPin), "a pin number is out of range", "Use BCM numbers, such as 26 for header pin 37.");
        Require(pins.Distinct().Count() == pins.Length, "one pin has two uses (SPI itself takes 7 to 11)", "Give each signal its own pin.");
        return board;

        void Require(bool holds, string cause, string fix) => BoardRules.Require(board, holds, cause, fix);
    }

    private static void CheckInputs(BoardProfile board)
    {
        Require(board.ChannelsPerChip is 4 or 6 or 8, $"no ADS1299 has {board.ChannelsPerChip} channels", "Use 4, 6 or 8.");
        Require(board.Chips == 1 || board.ChannelsPerChip == 8, "a board with two chips needs 8-channel chips", "Use 8 channels per chip.");
        Require(
            board.Electrodes.Count <= board.Slots,
            $"{board.Electrodes.Count} electrodes do not fit its {board.Slots} inputs",
            "Name at most one electrode per input.");
        Require(
            board.Gains.Count == 1 || board.Gains.Count == board.Electrodes.Count,
            $"there are {board.Gains.Count} gains for {board.Electrodes.Count} electrodes",
            "Give one gain, or one for each.");
        foreach (int gain in board.Gains)
        {
            Require(Datasheet.Gains.Contains(gain), $"the chip has no gain of {gain}", "Use 1, 2, 4, 6, 8, 12 or 24.");
        }

        BoardInput[] inputs = board.Inputs();
        Require(inputs.Length > 0, "no input has an electrode", "Name at least one, such as C3.");
        foreach (BoardInput input in inputs)
        {
            Require(
                input.Name.Length is > 0 and <= MaxNameLength && input.Name.All(letter => letter is >= ' ' and <= '~'),
                $"the name of input {input.Slot + 1} does not fit a recording's header",
                $"Use 1 to {MaxNameLength} ASCII characters.");
            Require(
                inputs.Count(other => other.Name.Equals(input.Name, StringComparison.OrdinalIgnoreCase)) == 1,
                $"two inputs are named {input.Name}",
                "Give each its own name.");
            Require(
                board.Topology != Topology.DaisyChain || inputs.All(other => other.Slot % 8 != input.Slot % 8 || other.Gain == input.Gain),
                $"inputs {(input.Slot % 8) + 1} and {(input.Slot % 8) + 9} differ in gain, but chained chips share their settings",
                "Give both the same gain.");
        }

        void Require(bool holds, string cause, string fix) => BoardRules.Require(board, holds, cause, fix);
    }

    private static void Require(BoardProfile board, bool holds, string cause, string fix)
    {
        if (!holds)
        {
            throw new InputException(board.Name, cause, fix);
        }
    }
}
