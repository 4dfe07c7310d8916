using System.Runtime.InteropServices;
using System.Text;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace Edge.Benchmarks.Peers;

/// <summary>ONNX Runtime's SVMClassifier with an RBF kernel: one thread, with input and outputs bound once.</summary>
internal sealed class OnnxSvm : IDisposable
{
    private readonly InferenceSession _session;
    private readonly OrtIoBinding _binding;
    private readonly RunOptions _run = new();
    private readonly OrtValue[] _values;
    private readonly float[] _scores = new float[2];

    public OnnxSvm(float[] vectors, float[] coefficients, float gamma, float[] input)
    {
        using var options = new SessionOptions { IntraOpNumThreads = 1, InterOpNumThreads = 1 };
        _session = new InferenceSession(Graph(vectors, coefficients, gamma), options);
        _values =
        [
            OrtValue.CreateTensorValueFromMemory(input, [1, input.Length]),
            OrtValue.CreateTensorValueFromMemory(new long[1], [1]),
            OrtValue.CreateTensorValueFromMemory(_scores, [1, 2]),
        ];
        _binding = _session.CreateIoBinding();
        _binding.BindInput("x", _values[0]);
        _binding.BindOutput("label", _values[1]);
        _binding.BindOutput("scores", _values[2]);
    }

    public float Margin()
    {
        _session.RunWithBinding(_run, _binding);
        return _scores[1];
    }

    public void Dispose() => Array.ForEach<IDisposable>([_binding, .. _values, _run, _session], part => part.Dispose());

    /// <summary>A model of one node, in protobuf's wire format. The numbers are the fields of onnx.proto.</summary>
    private static byte[] Graph(float[] vectors, float[] coefficients, float gamma)
    {
        byte[] node =
        [
            .. Text(1, "x"), .. Text(2, "label"), .. Text(2, "scores"), .. Text(4, "SVMClassifier"), .. Text(7, "ai.onnx.ml"),
            .. Field(5, [.. Text(1, "kernel_type"), .. Text(4, "RBF"), .. Number(20, 3)]),
            .. Integers("classlabels_ints", 0, 1), .. Integers("vectors_per_class", coefficients.Length - 1, 1),
            .. Floats("kernel_params", [gamma, 0, 0]), .. Floats("rho", [0]), .. Floats("coefficients", coefficients),
            .. Floats("support_vectors", vectors),
        ];
        byte[] graph =
        [
            .. Field(1, node), .. Text(2, "svm"), .. Tensor(11, "x", TensorElementType.Float),
            .. Tensor(12, "label", TensorElementType.Int64), .. Tensor(12, "scores", TensorElementType.Float),
        ];
        return [.. Number(1, 8), .. Field(7, graph), .. Field(8, [.. Text(1, "ai.onnx.ml"), .. Number(2, 1)]), .. Field(8, Number(2, 17))];

        static byte[] Floats(string name, float[] values) =>
            Field(5, [.. Text(1, name), .. Field(7, [.. MemoryMarshal.AsBytes(values.AsSpan())]), .. Number(20, 6)]);

        static byte[] Integers(string name, params int[] values) =>
            Field(5, [.. Text(1, name), .. values.SelectMany(value => Number(8, value)), .. Number(20, 7)]);

        static byte[] Tensor(int field, string name, TensorElementType type) =>
            Field(field, [.. Text(1, name), .. Field(2, Field(1, Number(1, (int)type)))]);
    }

    private static byte[] Varint(int value) => value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >> 7)];

    private static byte[] Number(int field, int value) => [.. Varint(field << 3), .. Varint(value)];

    private static byte[] Field(int field, byte[] body) => [.. Varint((field << 3) | 2), .. Varint(body.Length), .. body];

    private static byte[] Text(int field, string text) => Field(field, Encoding.UTF8.GetBytes(text));
}
