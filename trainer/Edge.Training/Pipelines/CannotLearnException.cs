namespace Edge.Training.Pipelines;

/// <summary>
/// A part of a recipe has nothing to learn from in this data. A fusion goes on without it, and the result says so; anywhere else the
/// recipe is refused.
/// </summary>
/// <param name="reason">A clause without a full stop.</param>
internal sealed class CannotLearnException(string reason) : Exception(reason);
