namespace Edge.Recordings.Arrays;

/// <summary>The customs of a language that saves arrays.</summary>
/// <param name="Name">Its name, for the user.</param>
/// <param name="FirstIndex">The number of the first sample.</param>
/// <param name="UsualAxes">How its EEG toolbox orders three dimensions: EEGLAB's way, or MNE's.</param>
internal sealed record ArrayFormat(string Name, int FirstIndex, string[] UsualAxes)
{
    public static ArrayFormat Matlab => new("MATLAB", 1, [ArrayAxes.Channels, ArrayAxes.Samples, ArrayAxes.Trials]);

    public static ArrayFormat NumPy => new("NumPy", 0, [ArrayAxes.Trials, ArrayAxes.Channels, ArrayAxes.Samples]);
}
