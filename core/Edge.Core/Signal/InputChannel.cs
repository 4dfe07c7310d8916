namespace Edge.Core.Signal;

/// <summary>One input of a signal source.</summary>
/// <param name="Name">Its electrode, such as C3.</param>
/// <param name="Rail">The magnitude in microvolts at which it saturates, if known.</param>
public sealed record InputChannel(string Name, double Rail = double.PositiveInfinity);
