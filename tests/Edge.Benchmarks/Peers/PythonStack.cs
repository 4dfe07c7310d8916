namespace Edge.Benchmarks.Peers;

/// <summary>The MNE and scikit-learn pipelines that come with the public recordings.</summary>
internal static class PythonStack
{
    public const string Interpreter = "/usr/bin/python3";

    /// <summary>Variables that pin OpenBLAS to an older kernel are dropped, so that the peer runs at its best.</summary>
    public static string[] Baseline(params string[] arguments) =>
    [
        "env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", Interpreter,
        Repository.PublicData("../peer/baseline.py"), Repository.PublicData("mental-tasks/recordings.csv"), .. arguments,
    ];
}
