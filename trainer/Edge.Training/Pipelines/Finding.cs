namespace Edge.Training.Pipelines;

/// <summary>Something that a fit chose or found, for reports.</summary>
internal abstract record Finding(string Title);

/// <summary>A setting that a search picked, or a formula.</summary>
internal record Choice(string Title, string Value) : Finding(Title);

/// <summary>A built-in recipe that another one picked.</summary>
internal sealed record ChosenRecipe(string Name) : Choice("Recipe chosen", Name);

/// <summary>A part of the recipe that the model does not have, and why.</summary>
internal sealed record LeftOut(string Part, string Reason) : Choice("Left out", $"{Part}: {Reason}");

/// <summary>Weights of kernels or of fused classifiers.</summary>
internal sealed record Shares(string Title, string[] Names, double[] Values) : Finding(Title);

/// <summary>A weight for each feature. A feature's name starts with its electrode.</summary>
internal sealed record FeatureWeights(string Title, string[] Names, double[] Values) : Finding(Title);

/// <summary>A search's measure after each of its steps.</summary>
internal sealed record SearchTrace(string Title, string Measure, IReadOnlyList<double> Values) : Finding(Title);

/// <summary>Where the ERP components were found at a reference electrode, in seconds.</summary>
internal sealed record ComponentWindows(string Channel, (string Name, double Start, double End)[] Windows) : Finding("ERP components");
