using System.Globalization;

namespace Edge.Core.Kernels;

internal enum KernelKind
{
    /// <summary>(γ x·s + offset)^degree.</summary>
    Polynomial,

    /// <summary>exp(−γ ‖x − s‖²).</summary>
    Rbf,

    /// <summary>tanh(γ x·s + offset).</summary>
    Sigmoid,
}

/// <summary>One weighted kernel of a sum.</summary>
internal readonly record struct KernelTerm(KernelKind Kind, float Gamma, float Offset = 0, int Degree = 1, float Weight = 1)
{
    public const int MaxDegree = 10;

    public static KernelTerm Linear { get; } = new(KernelKind.Polynomial, 1);

    public bool IsLinear => Kind == KernelKind.Polynomial && Degree == 1;

    public static KernelTerm Rbf(double gamma) => new(KernelKind.Rbf, (float)gamma);

    /// <summary>The kernel without its weight. An RBF is named by its width δ, where γ = 1 / 2δ².</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Kind switch
    {
        KernelKind.Rbf => $"RBF δ={Math.Sqrt(0.5 / Gamma):0.###}",
        KernelKind.Sigmoid => $"sigmoid γ={Gamma:G3}",
        _ => Degree == 1 && Offset == 0 ? "linear" : $"polynomial d={Degree}",
    }}");
}
