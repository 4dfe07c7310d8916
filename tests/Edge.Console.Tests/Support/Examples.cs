using Edge.Core.Features;
using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Console.Tests.Support;

internal static class Examples
{
    /// <summary>The file of a model that answers with the louder of two electrodes. It needs no training.</summary>
    public static byte[] ModelBytes(string second = "O2", string firstClass = "left")
    {
        var band = new Band(1, 40, [Biquad.HighPass(1, 250)], []);
        var frontEnd = new FrontEnd(["O1", second], 250, 0.1, Mains.Both, [band], new SignalLimits(), 250, 50, null);
        var rule = new DecisionRule([firstClass, "right"], 1, 0.5f);
        return ModelFile.ToBytes(new Model(frontEnd, new LogPower(frontEnd.Window), rule, new Provenance("example")));
    }

    /// <summary>The text of a short protocol.</summary>
    public static string Protocol(string kind, int runs, int trials, double seconds, double rest, string more = "") => $$"""
        {
          "title": "Quick {{kind}}", "kind": "{{kind}}", "instructions": "Sit still.", "leadInSeconds": 1,
          "runs": {{runs}}, "trials": {{trials}}, "seconds": {{seconds}}, "restSeconds": {{rest}}, {{more}}
        }
        """;

    /// <summary>A script that gathers the pitch of every tone in <c>tones</c>.</summary>
    public const string ToneSpy = """
        () => {
          const start = OscillatorNode.prototype.start;
          window.tones = [];
          OscillatorNode.prototype.start = function (when) { tones.push(this.frequency.value); start.call(this, when); };
        }
        """;

    public const string EyeCues = """
        "cues": [{ "label": "eyes-open", "text": "Open" }, { "label": "eyes-closed", "text": "Close" }]
        """;
}
