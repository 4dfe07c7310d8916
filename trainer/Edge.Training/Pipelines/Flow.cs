using Edge.Core;
using Edge.Core.Stages;
using Edge.Training.Windows;

namespace Edge.Training.Pipelines;

/// <summary>The trials on their way through a recipe's steps.</summary>
/// <param name="Table">Their values, through stages fitted on all training trials.</param>
/// <param name="ByFold">The same for each inner fold. It differs once a step has seen labels, which a fold's own test trials must not
/// inform.</param>
/// <param name="Layout">What the values mean.</param>
/// <param name="Stage">The stages so far.</param>
/// <param name="Steps">The steps so far, so that they can be repeated for another person.</param>
internal sealed record Flow(Table Table, Table[] ByFold, Layout Layout, Stage Stage, Step[] Steps)
{
    public Shape Shape => Table.Shape;

    public static Flow Start(FitContext context) => new(
        context.Set.Windows, [.. context.Folds.Select(_ => context.Set.Windows)], Layout.Of(context.Set.FrontEnd),
        new Chain(context.Set.Windows.Shape), []);

    public Flow Through(IEnumerable<Step> steps, FitContext context) => steps.Aggregate(this, (flow, step) =>
    {
        context.Work.StopIfCancelled();
        return step.Fit(flow, context) with { Steps = [.. flow.Steps, step] };
    });

    /// <summary>The same values, as the input of a new branch.</summary>
    public Flow Branch() => this with { Stage = new Chain(Shape) };

    /// <summary>Adds a stage that depends on no data, so all folds share its results under <paramref name="key"/>.</summary>
    public Flow Then(object key, Stage stage, Layout? layout = null) => With(stage, layout, table => table.MapShared(key, stage));

    /// <summary>Adds a stage that is the same for every inner fold.</summary>
    public Flow Then(Stage stage, Layout? layout = null) => With(stage, layout, table => table.Map(stage));

    /// <summary>
    /// Adds a stage that is fitted to training trials: again for each inner fold, if it reads labels or follows a step that did.
    /// </summary>
    public Flow ThenFit(FitContext context, Func<Table, int[], Stage> fit, bool readsLabels = false)
    {
        Stage stage = fit(Table, context.Rows);
        Table whole = Table.Map(stage);
        return this with
        {
            Table = whole,
            ByFold =
                [.. ByFold.Select((table, f) => table == Table && !readsLabels ? whole : table.Map(fit(table, context.Folds[f].Train)))],
            Stage = new Chain(Stage.Input, Stage, stage),
        };
    }

    /// <summary>Joins branches of this flow into one feature vector, a group each.</summary>
    public Flow Join(Flow[] branches, string[] names)
    {
        Table whole = Table.Join([.. branches.Select(branch => branch.Table)]);
        int end = 0;
        return this with
        {
            Table = whole,
            ByFold =
            [
                .. ByFold.Select((_, f) => branches.All(branch => branch.ByFold[f] == branch.Table)
                    ? whole
                    : Table.Join([.. branches.Select(branch => branch.ByFold[f])])),
            ],
            Stage = new Chain(Stage.Input, Stage, new Branches([.. branches.Select(branch => branch.Stage)])),
            Layout = Layout.As(DataKind.Features, branches.SelectMany(branch => branch.Layout.Names)) with
            {
                Groups = [.. branches.Select((branch, b) => (names[b], end, end += branch.Shape.Length))],
            },
        };
    }

    /// <summary>Refuses a recipe whose parts do not fit together.</summary>
    public void Expect(DataKind kind, object part, FitContext context)
    {
        if (Layout.Kind != kind)
        {
            throw new InputException(context.Recipe,
                $"'{NamedAttribute.Of(part)}' needs {Describe(kind)}, but is given {Describe(Layout.Kind)}", kind switch
                {
                    DataKind.Signal => "Move it before the step that makes features.",
                    DataKind.Covariance => "Put 'covariance' or 'xdawn' before it.",
                    _ => "Put a step that makes features before it, such as 'packet-entropy', 'bins' or 'tangent'.",
                });
        }

        static string Describe(DataKind kind) => kind == DataKind.Features ? "features" : $"a {kind.ToString().ToLowerInvariant()}";
    }

    private Flow With(Stage stage, Layout? layout, Func<Table, Table> map)
    {
        Table whole = map(Table);
        return new Flow(
            whole,
            [.. ByFold.Select(table => table == Table ? whole : map(table))],
            layout ?? Layout,
            new Chain(Stage.Input, Stage, stage),
            Steps);
    }
}
