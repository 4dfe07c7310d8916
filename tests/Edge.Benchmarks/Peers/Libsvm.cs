using System.Runtime.InteropServices;

namespace Edge.Benchmarks.Peers;

/// <summary>The system's LIBSVM, with an RBF kernel. Its inputs are pinned, since a trained model points into them.</summary>
internal sealed unsafe partial class Libsvm : IDisposable
{
    private const string Library = "libsvm.so";
    private const int Rbf = 2;
    private readonly object? _trainedOn;
    private nint _model;

    private Libsvm(nint model, object? trainedOn) => (_model, _trainedOn) = (model, trainedOn);

    public static Node[] Nodes(ReadOnlySpan<float> row)
    {
        Node[] nodes = GC.AllocateArray<Node>(row.Length + 1, pinned: true);
        for (int j = 0; j < nodes.Length; j++)
        {
            nodes[j] = j < row.Length ? new Node(j + 1, row[j]) : new Node(-1, 0);
        }

        return nodes;
    }

    /// <summary>The machine with these support vectors and coefficients, and no bias.</summary>
    public static Libsvm Of(float[] vectors, float[] coefficients, double gamma)
    {
        using var folder = new TempFolder();
        var rows = vectors.Chunk(vectors.Length / coefficients.Length)
            .Select((row, i) => $"{(double)coefficients[i]} {string.Join(' ', row.Select((value, j) => $"{j + 1}:{(double)value}"))}\n");
        string header =
            $"svm_type c_svc\nkernel_type rbf\ngamma {gamma}\nnr_class 2\ntotal_sv {coefficients.Length}\nrho 0\nlabel 1 "
                + $"-1\nnr_sv {coefficients.Length} 0\nSV\n";
        return new Libsvm(Load(folder.Write("model", header + string.Concat(rows))), null);
    }

    public static Libsvm Train(Node[][] rows, double[] signs, double gamma, double cost, double tolerance, double cacheMegabytes)
    {
        SetPrinter(&Quiet);
        nint[] pointers = Array.ConvertAll(rows, row => Marshal.UnsafeAddrOfPinnedArrayElement(row, 0));
        fixed (nint* x = pointers)
        fixed (double* y = signs)
        {
            var problem = new Problem(rows.Length, (nint)y, (nint)x);
            var settings = new Settings(0, Rbf, 0, gamma, 0, cacheMegabytes, tolerance, cost, 0, 0, 0, 0, 0, Shrinking: 1, Probability: 0);
            return new Libsvm(Train(&problem, &settings), rows);
        }
    }

    public double Margin(Node[] input)
    {
        double margin;
        fixed (Node* nodes = input)
        {
            Predict(_model, nodes, &margin);
        }

        return margin;
    }

    public void Dispose()
    {
        Free(ref _model);
        GC.KeepAlive(_trainedOn);
    }

    [UnmanagedCallersOnly]
    private static void Quiet(byte* _)
    {
    }

    [LibraryImport(Library, EntryPoint = "svm_load_model", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Load(string path);

    [LibraryImport(Library, EntryPoint = "svm_train")]
    private static partial nint Train(Problem* problem, Settings* settings);

    [LibraryImport(Library, EntryPoint = "svm_predict_values")]
    private static partial double Predict(nint model, Node* input, double* margins);

    [LibraryImport(Library, EntryPoint = "svm_free_and_destroy_model")]
    private static partial void Free(ref nint model);

    [LibraryImport(Library, EntryPoint = "svm_set_print_string_function")]
    private static partial void SetPrinter(delegate* unmanaged<byte*, void> printer);

    internal readonly record struct Node(int Index, double Value);

    private readonly record struct Problem(int Count, nint Labels, nint Rows);

    private readonly record struct Settings(
        int Type, int Kernel, int Degree, double Gamma, double Offset, double Cache, double Tolerance, double Cost,
        int WeightCount, nint WeightLabels, nint Weights, double Nu, double P, int Shrinking, int Probability);
}
