namespace Edge.Benchmarks.Peers;

/// <summary>The MNE and scikit-learn pipelines of baseline.py.</summary>
internal static class PythonStack
{
    public const string Interpreter = "/usr/bin/python3";

    public static string[] Baseline(params string[] arguments) => BaselineOn("mental-tasks", arguments);

    public static string[] BaselineOn(string dataset, string[] arguments) =>
        Script("baseline.py", [Repository.PublicData($"{dataset}/recordings.csv"), .. arguments]);

    /// <summary>Variables that pin OpenBLAS to an older kernel are dropped, so that the peer runs at its best.</summary>
    public static string[] Script(string name, params string[] arguments) =>
    [
        "env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", Interpreter, "-B",
        Repository.PathOf($"tests/Edge.Benchmarks/Peers/{name}"), .. arguments,
    ];
}
