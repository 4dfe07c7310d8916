using Edge.Console.TargetBoards;

namespace Edge.Console.Storage;

/// <summary>A board, or the reason why its file cannot be used.</summary>
internal sealed record TargetBoardListing(string Id, bool BuiltIn, TargetBoard? Board, string? Error)
{
    public bool NeedsCalibration => Board?.NeedsCalibration == true;
}

internal sealed class TargetBoardFolder(string folder)
    : EditableFolder<TargetBoard>(folder, "board", ["yes-no", "phrases", "arrows", "keyboard"])
{
    public IReadOnlyList<TargetBoardListing> All =>
        [.. ReadAll().Select(file => new TargetBoardListing(file.Id, file.BuiltIn, file.Content, file.Error))];

    protected override TargetBoard Parse(string text, string name) => TargetBoardFile.Parse(text, name);
}
