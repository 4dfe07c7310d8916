using System.Text;
using Edge.Core;
using Edge.Hardware.Boards;

namespace Edge.Hardware.Tests;

public sealed class BoardFileTests
{
    [Fact]
    public void EveryBuiltInBoardKeepsTheRules() => Assert.All(KnownBoards.All, board => Assert.Same(board, board.Checked()));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void AFileChangesOnlyWhatItNames(string encoding)
    {
        using var folder = new TempFolder();
        const string Text = """
            { // dry electrodes
              "base": "PiEEG", "Electrodes": [" C3", null, "C4"], "gain": [12, 24, 8], "rate": 500.0,
            }
            """;
        File.WriteAllText(folder.PathOf("board.json"), Text.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        (BoardProfile board, bool isSimulated) = BoardFile.Resolve(folder.PathOf("board.json"));

        Assert.Equal([new("C3", 0, 12), new BoardInput("C4", 2, 8)], board.Inputs());
        Assert.Equal((500, 26, false), (board.Rate, board.DataReadyPin, isSimulated));
    }

    [Fact]
    public void TheExampleFileLoads() =>
        Assert.Equal(23, BoardFile.Resolve(Repository.PathOf("hardware/example-board.json")).Board.ResetPin);

    [Theory]
    [InlineData("""{"srb2": true}""", "could drive current")]
    [InlineData("""{"mux": 6}""", "could drive current")]
    [InlineData("""{"leadOffNanoamps": 6000}""", "not safe on a person")]
    [InlineData("""{"gian": 12}""", "no setting \"gian\"")]
    [InlineData("""{"gain": 3}""", "no gain of 3")]
    [InlineData("""{"gain": "high"}""", "a whole number")]
    [InlineData("""{"gain": [1, 2]}""", "2 gains for 8")]
    [InlineData("""{"gain": []}""", "0 gains for 8")]
    [InlineData("""{"gain": 1, "gain": 2}""", "twice")]
    [InlineData("""{"rate": 256}""", "no rate of 256")]
    [InlineData("""{"base": "cyton"}""", "one of pieeg")]
    [InlineData("""{"electrodes": ["C3", "c3"]}""", "two inputs are named")]
    [InlineData("""{"electrodes": [null]}""", "no input has")]
    [InlineData("""{"channelsPerChip": 4}""", "do not fit")]
    [InlineData("""{"dataReadyPin": 10}""", "two uses")]
    [InlineData("""{"commandHertz": 8000000}""", "cannot decode")]
    [InlineData("""{"rate": 16000, "frameHertz": 2000000}""", "8640000")]
    [InlineData("""{"base": "daisy-16", "gain": [1,1,1,1,1,1,1,1,2,1,1,1,1,1,1,1]}""", "inputs 1 and 9")]
    [InlineData("{\n\"gain\" 1}", "line 2")]
    [InlineData("[]", "not a JSON object")]
    public void ABadFileIsRefusedWithItsReason(string text, string reason)
    {
        string message = Assert.Throws<InputException>(() => BoardFile.Parse(text, "board.json")).Message;
        Assert.StartsWith("board.json: ", message, StringComparison.Ordinal);
        Assert.Contains(reason, message, StringComparison.Ordinal);
    }
}
