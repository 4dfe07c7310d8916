using System.Diagnostics;
using System.Text.Json;
using Edge.Benchmarks.Peers;
using Edge.Core.Windows;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Studies;

/// <summary>The figures that Edge and a peer both give. A peer answers every window, and so has no <paramref name="Own"/>.</summary>
internal sealed record Score(double BalancedAccuracy, double? Auc, int? PeopleRight, double? SubjectAuc, Evaluation? Own);

/// <summary>A public set, and how it is cut and split for everyone who is scored on it.</summary>
internal sealed record Contest(string Set, StudyOptions Options, SplitKind? Split = null)
{
    /// <summary>As `edge-trainer evaluate` scores it.</summary>
    /// <param name="recipe">The recipe.</param>
    /// <param name="alone">Whether each person is kept from the other people's recordings.</param>
    public Score Evaluate(Recipe recipe, bool alone = false)
    {
        // A model for a new person is made from other people in any case.
        alone &= Split != SplitKind.Subject;
        var work = new Work();
        Study study = Prepare(recipe, work);
        Evaluation[] parts = work.Map(
            alone ? study.Everyone.People : [study.Everyone], set => new CrossValidation(study with { Everyone = set }, Split).Run(work));
        Evaluation own = alone ? new(study, parts[0].Split, pooled: false, [.. parts.SelectMany(part => part.Folds)], []) : parts[0];
        return new Score(own.BalancedAccuracy, own.Auc, own.People.Count(one => one.Chosen == one.Class), own.PeopleAuc?.Auc, own);
    }

    /// <summary>A pipeline of baseline.py, on the windows and folds that the default recipe has.</summary>
    public Score Peer(params string[] arguments)
    {
        using var folder = new TempFolder();
        string plan = folder.Write("plan.json", JsonSerializer.Serialize(Plan(), JsonSerializerOptions.Web));
        string[] command = PythonStack.Script("baseline.py", [plan, "--pipeline", .. arguments]);

        // With no time limit, as a peer can take long on a small machine.
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true };
        using Process python = Process.Start(start)!;
        string output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return JsonSerializer.Deserialize<Score>(new Outcome(python.ExitCode, output, "").Succeeded().Output, JsonSerializerOptions.Web)!;
    }

    /// <summary>Where each window lies in its file, and which windows each fold trains and tests on.</summary>
    public PeerPlan Plan()
    {
        Study study = Prepare(RecipeBook.Load(RecipeBook.Default), new Work());
        TrialSet set = study.Everyone;
        if (set.Recordings.Any(source => source.Thinned is not null))
        {
            throw new InvalidOperationException($"Edge scores more windows of {Set} than it keeps, so a peer cannot be given the same.");
        }

        Dictionary<(int, double), int> rows = set.All.ToDictionary(row => (set.Trials[row].Recording, set.Trials[row].Time));
        return new PeerPlan(
            [.. set.Recordings.Select(one => new PeerFile(one.Entry.Listed.Name, [.. one.Entry.Segments.Select(part => part.Start)]))],
            Array.ConvertAll(set.Trials, trial => Place(set, trial)),
            [
                .. from outer in new CrossValidation(study, Split).Folds
                   select new Fold(Rows(outer.Set, outer.Fold.Train), Rows(outer.Set, outer.Fold.Test)),
            ]);

        int[] Rows(TrialSet part, int[] own) => Array.ConvertAll(own, i => rows[(part.Trials[i].Recording, part.Trials[i].Time)]);
    }

    /// <summary>A peer's epoch starts at the event, and ends where Edge's does.</summary>
    private static PeerWindow Place(TrialSet set, Trial trial)
    {
        FrontEnd frontEnd = set.FrontEnd;
        Survey.Entry entry = set.Recordings[trial.Recording].Entry;
        double seconds = (frontEnd.Length / frontEnd.Rate) + (frontEnd.Epochs?.Start ?? 0);
        double start = frontEnd.Epochs is null ? trial.Time - seconds : trial.Time;
        Segment segment = entry.Segments.LastOrDefault(one => one.Onset < start + (seconds / 2), entry.Segments[0]);
        int length = (int)Math.Round(seconds * Math.Round(entry.Rate));
        long first = Math.Clamp((long)Math.Round((start - segment.Onset) * entry.Rate), 0, segment.Length - length);
        return new PeerWindow(trial.Recording, segment.Start + first, length, trial.Subject, set.Classes[trial.Class]);
    }

    private Study Prepare(Recipe recipe, Work work) =>
        Study.Prepare(Study.Read(DatasetFile.Open(Repository.PublicData(Set)), [recipe], Options, work), recipe, Options, work);
}

internal sealed record PeerPlan(PeerFile[] Files, PeerWindow[] Windows, Fold[] Folds);

/// <summary>A recording, and the frames at which its gap-free segments start.</summary>
internal sealed record PeerFile(string Path, long[] Segments);

/// <summary>Frames are counted without gaps.</summary>
internal sealed record PeerWindow(int File, long Start, int Length, string Subject, string Label);
