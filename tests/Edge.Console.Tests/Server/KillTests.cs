using System.Text.Json;

namespace Edge.Console.Tests.Server;

public sealed class KillTests
{
    private const int Rounds = 5, Runs = 12;

    /// <summary>Renaming rewrites many files, so most kills land within one.</summary>
    [Fact]
    public async Task KillingTheConsoleWhileItWritesLosesNothingThatWasSaved()
    {
        using var small = new SmallLibrary();
        small.AddModel([.. Enumerable.Range(0, Runs).Select(_ => small.AddRun("P0"))]);
        small.Library.Dispose();
        var random = new Random(1);
        int saved = 0;
        HashSet<string?> models = [];
        for (int round = 0; round <= Rounds; round++)
        {
            await using RunningConsole console = await RunningConsole.StartAsync(data: small.Root);
            JsonElement[] recordings = await console.ListAsync("recordings"), listed = await console.ListAsync("models");
            string code = Assert.Single(recordings.Select(run => run.Text("participant")).Distinct())!;
            Assert.Equal(Runs, recordings.Length);
            Assert.Contains(code, (string[])[$"P{saved}", $"P{saved + 1}"]);
            Assert.Subset(listed.Select(model => model.Text("id")).ToHashSet(), models);
            Assert.Contains(listed, model => model.Text("title") == $"0-back · {code}");
            Assert.DoesNotContain(small.Files(), path => path.EndsWith(".tmp", StringComparison.Ordinal) || path.Contains("/work/"));

            saved = int.Parse(code[1..], System.Globalization.CultureInfo.InvariantCulture);
            Task writing = round < Rounds ? WriteUntilKilledAsync(console) : Task.CompletedTask;
            await Task.Delay(random.Next(100, 300));
            await console.SignalAsync("KILL");
            await writing;
        }

        async Task WriteUntilKilledAsync(RunningConsole console) => await Assert.ThrowsAsync<HttpRequestException>(async () =>
        {
            while (true)
            {
                await console.PatchAsync($"participants/P{saved}", new { code = $"P{saved + 1}", note = "Renamed" }).ExpectAsync();
                saved++;
                models.Add((await console.UploadAsync("models", Examples.ModelBytes()).JsonAsync()).Text("id"));
            }
        });
    }
}
