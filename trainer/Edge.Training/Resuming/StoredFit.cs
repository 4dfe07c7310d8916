using System.Text.Json;
using Edge.Core.Models;
using Edge.Training.Fitting;
using Edge.Training.Pipelines;

namespace Edge.Training.Resuming;

/// <summary>A fold's fit as a unit's file holds it: the model's own bytes, and each finding under the name of its type.</summary>
internal sealed record StoredFit(byte[] Model, (string Type, JsonElement Value)[] Findings)
{
    private static readonly Dictionary<string, Type> FindingTypes =
        typeof(Finding).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Finding))).ToDictionary(type => type.Name);

    public static StoredFit Of(FitResult fit) =>
        new(ModelFile.ToBytes(fit.Model), [.. fit.Findings.Select(finding => (finding.GetType().Name, WorkFolder.ToJson(finding)))]);

    public FitResult ToFit() => new(
        ModelFile.Parse(Model, "a stored unit"),
        [.. Findings.Select(finding => (Finding)WorkFolder.FromJson(finding.Value, FindingTypes[finding.Type])!)]);
}
