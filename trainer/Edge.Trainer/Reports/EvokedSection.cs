using Edge.Trainer.Pages;
using Edge.Training.Explaining;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Trainer.Reports;

/// <summary>The classes' average responses to their stimuli.</summary>
internal static class EvokedSection
{
    private const int MaxChannels = 4;

    public static Markup Of(TrialSet set, ComponentWindows? components)
    {
        if (set.FrontEnd.Epochs is null || new EvokedAverages(set) is not { Classes.Length: > 0 } averages)
        {
            return Markup.None;
        }

        string[] names = set.FrontEnd.Channels;
        int reference = components is null ? -1 : Array.IndexOf(names, Layout.ElectrodeOf(components.Channel, names));
        int[] channels =
            [.. Enumerable.Range(0, names.Length).OrderBy(c => c != reference).ThenByDescending(averages.Contrast).Take(MaxChannels)];
        (string Name, int Epochs)[] classes = [.. averages.Classes.Take(Chart.MaxLines)];
        double[] values = [.. channels.SelectMany(channel => classes.SelectMany((_, k) => averages.Wave(k, channel)))];
        double room = Math.Max(1e-3, 0.08 * (values.Max() - values.Min()));
        string lead = $"Means of all clean trials, filtered to {Words.Band(set.FrontEnd.Bands[0])} Hz as on the device. "
            + "That filter is causal: it shifts peaks, and a slow wave shrinks and gains an opposite swing."
            + (names.Length > MaxChannels ? " These are the electrodes where the classes differ most, so they overstate the difference."
                : "")
            + (classes.Length < averages.Classes.Length ? $" Only the first {classes.Length} classes are drawn." : "")
            + (components is null ? "" : " Shaded: the component windows after any delay, as the median over the fits.");
        return Html.Section("Average responses", lead, Html.Columns(channels.Select(Draw)));

        Markup Draw(int channel)
        {
            var chart = new Chart(
                Chart.Linear("Time from the stimulus (ms)", 1000 * averages.Times[0], 1000 * averages.Times[^1]),
                Chart.Linear("µV", values.Min() - room, values.Max() + (2 * room)));
            foreach ((string name, double start, double end) in components?.Windows ?? [])
            {
                chart.Band(name, 1000 * start, 1000 * end);
            }

            foreach ((int k, (string name, int epochs)) in classes.Index())
            {
                chart.Line($"{Html.Short(name)} ({epochs:N0})", averages.Times.Select(time => 1000 * time).Zip(averages.Wave(k, channel)));
            }

            return chart.Figure(Html.Short(names[channel]) + (channel == reference ? ", where the components were found" : ""));
        }
    }
}
