using System.Collections;
using System.Globalization;
using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Resuming;

/// <summary>
/// A hash of all that a result depends on: every sample, event and label, every setting, and the build of Edge.
/// Paths and dates are no part of it, so data that has only been moved keeps its key.
/// </summary>
internal static class StudyKey
{
    private static readonly Guid[] Build =
        [.. new[] { typeof(Model), typeof(Recording), typeof(Study) }.Select(type => type.Assembly.ManifestModule.ModuleVersionId)];

    public static string OfData(TrialSet set, Work work) => Hash(work.Map(set.Recordings, source => OfRecording(source.Entry)));

    /// <summary>Shuffles of one study share a key, so a longer permutation test reuses a shorter one.</summary>
    public static string Of(StudyPlan plan, ValidationId id, string dataKey)
    {
        Study study = plan.StudyOf(id);
        return Hash(new object?[] { Build, dataKey, study.Recipe, study.Options with { MemoryLimit = 0 }, plan.Split, plan.ClassesOf(id) });
    }

    public static string Hash(object? value) => Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(Describe(value))));

    private static string OfRecording(Survey.Entry entry)
    {
        using Recording recording = entry.Listed.Open();
        var samples = new XxHash128();
        recording.ReadBlocks((_, _, frames) => samples.Append(MemoryMarshal.AsBytes(frames)));
        return Hash(new object?[]
        {
            entry.Listed.Subject, entry.Listed.Session, entry.Listed.Run, entry.Listed.Label, recording.IsSynthetic,
            recording.Rate, recording.Channels, recording.Segments, recording.Events, samples.GetCurrentHash(),
        });
    }

    /// <summary>Settings are found by reflection, so that a new one cannot be forgotten.</summary>
    private static string Describe(object? value) => value switch
    {
        null => "null",
        string text => $"{text.Length}:{text}",
        IConvertible or Guid => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        IEnumerable items => $"[{string.Join(',', items.Cast<object?>().Select(Describe))}]",
        _ => $"{value.GetType().Name}({string.Join(',', Members(value).Select(Describe))})",
    };

    private static IEnumerable<object?> Members(object value)
    {
        const BindingFlags Settings = BindingFlags.Public | BindingFlags.Instance;
        Type type = value.GetType();
        IEnumerable<PropertyInfo> properties = type.GetProperties(Settings).Where(property => property.CanWrite);
        return
        [
            .. properties.OrderBy(property => property.Name, StringComparer.Ordinal).Select(property => property.GetValue(value)),
            .. type.GetFields(Settings).OrderBy(field => field.Name, StringComparer.Ordinal).Select(field => field.GetValue(value)),
        ];
    }
}
