namespace Edge.EndToEnd.Tests;

/// <summary>Each mistake gives one line that names it, the right exit code, and nothing on standard output.</summary>
public sealed class BadInputTests : IDisposable
{
    private static readonly string Golden = Repository.PathOf("tests/Edge.EndToEnd.Tests/Golden/v1");
    private static readonly string Model = Path.Combine(Golden, "wpe-mkl.edge"), Session = Path.Combine(Golden, "session.bdf");
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("cut", "cut short")]
    [InlineData("corrupt", "checksum")]
    [InlineData("newer", "newer")]
    [InlineData("missing", "no such model")]
    public void ADamagedModel(string damage, string message)
    {
        byte[] bytes = File.ReadAllBytes(Model);
        bytes[damage == "newer" ? 8 : 500] += 7;
        string path = _folder.PathOf("m.edge");
        if (damage != "missing")
        {
            File.WriteAllBytes(path, damage == "cut" ? bytes[..900] : bytes);
        }

        Refused(Programs.Host("run", "--model", path, "--replay", Session, "--fast", "--json"), path, message);
        Refused(Programs.Trainer("predict", path, Session, "--json"), path, message);
        Refused(Programs.Trainer("inspect", path), path, message);
    }

    [Fact]
    public void AOneClassDatasetLeavesNoModel()
    {
        string manifest = _folder.Write("recordings.csv", $"file,subject,session,run,label\n{Session},s,1,1,rest\n");
        Refused(Programs.Trainer("train", manifest, "-o", _folder.PathOf("m.edge")), manifest, "only one class");
        Assert.Single(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void AModelNeverOverwritesARecording()
    {
        string copy = _folder.PathOf("session.bdf");
        File.Copy(Session, copy);
        Refused(Programs.Trainer("train", copy, "-o", copy), copy, "does not overwrite");
        Assert.Equal(File.ReadAllBytes(Session), File.ReadAllBytes(copy));
    }

    [Fact]
    public void MistakesOfUsage()
    {
        Refused(Programs.Trainer("evaluate", "nowhere"), "nowhere", "");
        Refused(Programs.Trainer("evaluate", Session, "--recipe", "best"), "best", "wpe-mkl");
        Refused(Programs.Trainer("evaluate", Session, "--hop", "-1"), "--hop", "from 0.005");
        Refused(Programs.Trainer("evaluate", Session, "--budget", "small"), "--budget", "64KB");
        Refused(Programs.Trainer("evaluate", Session, "--frobnicate"), "--frobnicate", "--help");
        Refused(Programs.Trainer("screen", Model, Session), Model, "not a cohort model");
        Refused(Programs.Trainer("predict", Model, Session, "--pick", "Fz,C3,Pz"), Session, "lacks O2");
    }

    public void Dispose() => _folder.Dispose();

    private static void Refused(Outcome outcome, string subject, string cause)
    {
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        string line = Assert.Single(outcome.Error.TrimEnd().Split('\n'), text => !text.StartsWith("Note: ", StringComparison.Ordinal));
        Assert.Contains(subject, line);
        Assert.Contains(cause, line);
    }
}
