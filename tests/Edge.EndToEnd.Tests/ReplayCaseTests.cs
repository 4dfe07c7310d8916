namespace Edge.EndToEnd.Tests;

public sealed class ReplayCaseTests
{
    [SkippableFact]
    public void TheHostReplaysTheFileWithLongChannelNamesThatItsModelWasTrainedOn()
    {
        using var folder = new TempFolder();
        string recording = Repository.PublicData("cases/long-channel-name/a.csv"), model = folder.PathOf("m.edge");
        Programs.Trainer("train", recording, "--recipe", "lda", "-o", model).Succeeded();

        Outcome replay = Programs.Host("run", "--model", model, "--replay", recording, "--fast", "--json").Succeeded();

        Assert.Equal(94, replay.Lines("decision").Length);
    }
}
