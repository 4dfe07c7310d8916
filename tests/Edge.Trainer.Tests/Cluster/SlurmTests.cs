using System.Diagnostics;
using System.Runtime.Versioning;

namespace Edge.Trainer.Tests.Cluster;

/// <summary>The published trainer, with shell scripts in the place of Slurm. tests/slurm.sh does the same with the real one.</summary>
[SupportedOSPlatform("linux")]
public sealed class SlurmTests : IDisposable
{
    private const string Data = "it's $data/recordings.csv";

    // Runs an array's tasks at once, but loses the first task of the first array.
    private const string LosingSbatch = """
        for word; do case $word in --array=0-*) last=${word#*0-} ;; esac; script=$word; done
        first=0; [ -e lost ] || first=1; touch lost
        for task in $(seq $first "$last"); do (cd / && SLURM_ARRAY_TASK_ID=$task sh "$script" >"$(dirname "$script")/$task.log" 2>&1); done
        echo 7
        """;

    private const string IdleSbatch = """for script; do :; done; echo "$script" >script; echo "7;far" """;
    private readonly TempFolder _folder = new();

    public SlurmTests()
    {
        string manifest = "file,subject,session,run,label\n";
        for (int file = 0; file < 6; file++)
        {
            var noise = new Random(file);
            IEnumerable<string> rows =
                Enumerable.Range(0, 500).Select(i => $"{i / 125.0},{noise.Next(20 + (file % 2))},{noise.Next(20)}\n");
            _folder.Write($"{Path.GetDirectoryName(Data)}/{file}.csv", "time,C3,C4\n" + string.Concat(rows));
            manifest += $"{file}.csv,s,1,{file / 2},task{file % 2}\n";
        }

        _folder.Write(Data, manifest);
        StandIn("squeue", "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1");
        StandIn("scancel", "");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("evaluate", "--recipe", "svm-linear", "--permutations", "2")]
    [InlineData("compare", "--recipes", "lda,qda")]
    public void LostUnitsAreSubmittedAgainAndTheResultIsThatOfAPlainRun(params string[] command)
    {
        StandIn("sbatch", LosingSbatch);
        string plain = Trainer([.. command, Data, "--json", "--report", "plain.html"]).Succeeded().Output;

        Outcome cluster = Trainer(
        [
            .. command, Data, "--json", "--report", "slurm.html", "--work-dir", "work", "--slurm", "--slurm-tasks", "2",
            "--sbatch", "--partition=short --time=30",
        ]).Succeeded();

        Assert.Equal(plain, cluster.Output);
        Assert.Equal(File.ReadAllText(_folder.PathOf("plain.html")), File.ReadAllText(_folder.PathOf("slurm.html")));
        Assert.Equal(2, Calls("sbatch").Count(call => call.Contains("--partition=short --time=30 --parsable --array=0-1")));
    }

    [Fact]
    public void TasksThatKeepFailingEndTheStudyWithTheirMessage()
    {
        StandIn("sbatch", """for script; do :; done; echo 'no such file' >"$(dirname "$script")/0.log"; echo 7""");

        Outcome outcome = Trainer(["evaluate", Data, "--recipe", "lda", "--work-dir", "work", "--slurm"]);

        Assert.Equal((2, 3), (outcome.ExitCode, Calls("sbatch").Length));
        Assert.Contains("0.log ends \"no such file\"", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyFindsItsArrayAgainAfterBeingKilledAndCancelsItOnCtrlC()
    {
        string[] command = ["evaluate", Data, "--recipe", "lda", "--work-dir", "work", "--slurm"];
        StandIn("sbatch", IdleSbatch);
        StandIn("squeue", """kill -KILL $PPID""");
        Trainer(command);
        StandIn("squeue", """[ -e asked ] && kill -INT $PPID; touch asked; echo "RUNNING $(cat script)" """);

        Outcome outcome = Trainer(command);

        Assert.Equal((130, 1), (outcome.ExitCode, Calls("sbatch").Length));
        Assert.Equal(["--clusters=far 7"], Calls("scancel"));
        Assert.Contains("the same command resumes", outcome.Error, StringComparison.Ordinal);
    }

    /// <summary>The user's defaults are always set here. Like the real squeue, this one then shows nothing.</summary>
    [Fact]
    public void AWaitingArrayIsExplainedOnceAndNotSubmittedAgainWhenItsUserCancelsIt()
    {
        StandIn("sbatch", IdleSbatch);
        StandIn("squeue", """
            [ -z "$SQUEUE_PARTITION" ] || exit 0
            if [ "$(wc -l <squeue.calls)" -lt 4 ]; then state='PENDING PartitionTimeLimit'; else state='CANCELLED None'; fi
            echo "$state $(cat script)"
            """);

        Outcome outcome = Trainer(["evaluate", Data, "--recipe", "lda", "--work-dir", "work", "--slurm"]);

        Assert.Equal((130, 1, 4), (outcome.ExitCode, Calls("sbatch").Length, Calls("squeue").Length));
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("waiting: PartitionTimeLimit", StringComparison.Ordinal));
        Assert.Matches("shorter --time(.|\n)*job 7 was cancelled(.|\n)*the same command resumes", outcome.Error);
    }

    [Theory]
    [InlineData("--comment='two words' -p  short")]
    [InlineData("""--comment="it's \"so\" \d \\" --constraint='a&b|"c"\' ''  a\ b\'c""")]
    [InlineData("--time=30 \\\n\t--mem=1G")]
    public void OptionsAreSplitAsAShellSplitsThem(string options)
    {
        string theirs = Programs.Run(new ProcessStartInfo("sh", ["-c", $"printf '[%s]' {options}"])).Succeeded().Output;
        StandIn("sbatch", """printf '[%s]' "$@" >words; exit 1""");

        Trainer(["evaluate", Data, "--recipe", "lda", "--work-dir", "work", "--slurm", "--sbatch", options]);

        Assert.Contains($".log]{theirs}[--parsable]", File.ReadAllText(_folder.PathOf("words")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("never closed", "--slurm", "--work-dir", "work", "--sbatch", "--comment='open")]
    [InlineData("Add --work-dir", "--slurm")]
    [InlineData("cannot pass on --array=1-3", "--slurm", "--work-dir", "work", "--sbatch", "--array=1-3")]
    [InlineData("is not a folder", "--work-dir", Data)]
    [InlineData("Invalid partition", "--slurm", "--work-dir", "work")]
    public void AMistakeIsExplained(string words, params string[] options)
    {
        StandIn("sbatch", "echo 'sbatch: error: Invalid partition' >&2; exit 1");

        Outcome outcome = Trainer(["evaluate", Data, "--recipe", "lda", .. options]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(words, outcome.Error, StringComparison.Ordinal);
    }

    private void StandIn(string name, string body) => File.SetUnixFileMode(
        _folder.Write($"bin/{name}", $"#!/bin/sh\necho \"$*\" >>{name}.calls\n{body}\n"),
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    private string[] Calls(string name) => File.ReadAllLines(_folder.PathOf($"{name}.calls"));

    // A shell starts its background jobs with Ctrl-C ignored, and the trainer would inherit that.
    private Outcome Trainer(string[] arguments) => Programs.Run(
        new ProcessStartInfo("env", ["--default-signal=INT", Programs.PathOf("edge-trainer"), .. arguments])
        {
            WorkingDirectory = _folder.Root,
            Environment =
            {
                ["PATH"] = $"{_folder.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}",
                ["SQUEUE_PARTITION"] = "other",
            },
        });
}
