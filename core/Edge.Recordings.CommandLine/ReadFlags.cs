using System.CommandLine;
using Edge.Recordings.Tables;

// Linked into each program that takes recordings, so that the library itself needs no command-line parser.
namespace Edge.Recordings.CommandLine;

/// <summary>The options that supply what a recording does not state. Make one for each command.</summary>
/// <param name="rate">The command's own <c>--rate</c>, if it has one already.</param>
internal sealed class ReadFlags(Option<double?>? rate = null)
{
    private readonly Option<double?> _rate = rate
        ?? new("--rate") { HelpName = "HZ", Description = "Sample rate of a file that states none" };
    private readonly Option<string> _names = Text("--channel-names", "A,B,…|FILE", "Names for a file's channels, in its order");
    private readonly Option<string> _unit = Text("--unit", "UNIT", "Unit of a file's values: V, mV, uV, nV, or a step such as 0.195uV");
    private readonly Option<string> _events = Text("--events-file", "FILE", "Take events from this table (onset, duration, label)");
    private readonly Option<string> _pick = Text("--pick", "A,B,…", "Read only these channels of a file");
    private readonly Option<double?> _gain = new("--adc-gain") { HelpName = "N", Description = "ADS1299 gain of a file of raw codes" };
    private readonly Option<string> _layout = Text("--channels-in", "rows|columns", "Which way a table or matrix lies")
        .AcceptOnlyFromAmong("rows", "columns");
    private readonly Option<string> _axes = Text("--axes", "trials,channels,samples", "The dimensions of an array, in its order");
    private readonly Option<string> _markers = Text("--marker-column", "NAME", "The column, channel, variable or stream with the markers");
    private readonly Option<string> _variable = Text("--variable", "NAME", "The array of a MATLAB or NumPy file, or the sheet, to read");
    private readonly Option<string> _stream = Text("--xdf-stream", "NAME|ID", "The stream to read from an XDF file");
    private readonly Option<string> _board = Text("--brainflow-board", "NAME|ID", "The board that a BrainFlow file came from");
    private readonly Option<string> _label = Text("--label-column", "NAME", "The class column of a manifest, participants.tsv or events");

    /// <summary>Adds the options, and those that only a dataset needs.</summary>
    public void AddToDatasetCommand(Command command)
    {
        AddTo(command);
        command.Options.Add(_label);
    }

    public void AddTo(Command command)
    {
        Option[] options = [_rate, _names, _unit, _events, _pick, _gain, _layout, _axes, _markers, _variable, _stream, _board];
        foreach (Option option in options)
        {
            if (!command.Options.Contains(option))
            {
                command.Options.Add(option);
            }
        }
    }

    public ReadOptions From(ParseResult result) => new()
    {
        Rate = result.GetValue(_rate),
        ChannelNames = result.GetValue(_names) is { } names ? NameList.Parse(names) : null,
        Unit = result.GetValue(_unit),
        EventsFile = result.GetValue(_events),
        Pick = result.GetValue(_pick) is { } pick ? NameList.Parse(pick) : null,
        AdcGain = result.GetValue(_gain),
        ChannelsInRows = result.GetValue(_layout) is { } layout ? layout == "rows" : null,
        Axes = result.GetValue(_axes) is { } axes ? NameList.Parse(axes) : null,
        MarkerColumn = result.GetValue(_markers),
        Variable = result.GetValue(_variable),
        XdfStream = result.GetValue(_stream),
        BrainFlowBoard = result.GetValue(_board),
        LabelColumn = result.GetValue(_label),
    };

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
