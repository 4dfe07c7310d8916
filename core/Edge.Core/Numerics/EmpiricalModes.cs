namespace Edge.Core.Numerics;

/// <summary>
/// Orthogonal empirical mode decomposition. Sifting subtracts the envelopes' mean m until, with a their half-distance, |m| / a is
/// under 0.05 on 95 % of samples and under 0.5 on all, and extrema and zero crossings differ by at most one (Rilling et al. 2003).
/// Modes and passes are capped, which bounds time and memory.
/// </summary>
internal static class EmpiricalModes
{
    /// <summary>
    /// Fills <paramref name="modes"/> with rows as long as the signal, fastest first. The last is the residue; missing modes are zero.
    /// </summary>
    public static void Decompose(ReadOnlySpan<double> signal, int maxPasses, Span<double> modes, Span<double> workspace)
    {
        int n = signal.Length;
        var envelopes = new Envelopes(n, workspace);
        Span<double> residue = modes[^n..];
        modes.Clear();
        signal.CopyTo(residue);
        for (int at = 0; at < modes.Length - n && envelopes.Fit(residue); at += n)
        {
            Span<double> mode = modes.Slice(at, n);
            residue.CopyTo(mode);
            for (int pass = 1; !IsMode(mode, envelopes); pass++)
            {
                for (int t = 0; t < n; t++)
                {
                    mode[t] -= (envelopes.Upper[t] + envelopes.Lower[t]) / 2;
                }

                if (pass == maxPasses || !envelopes.Fit(mode))
                {
                    break;
                }
            }

            AddScaled(residue, mode, -1);
        }
    }

    /// <summary>
    /// Gram–Schmidt from the fastest mode on, then o_j = (⟨s, u_j⟩ / ‖u_j‖²) u_j, so the rows are orthogonal and still sum to the signal s.
    /// </summary>
    public static void Orthogonalise(ReadOnlySpan<double> signal, Span<double> modes)
    {
        int n = signal.Length;
        double negligible = 1e-20 * Dot(signal, signal);
        for (int at = 0; at < modes.Length; at += n)
        {
            Span<double> mode = modes.Slice(at, n);
            double energy = Dot(mode, mode);
            if (energy <= negligible)
            {
                mode.Clear();
                continue;
            }

            for (int later = at + n; later < modes.Length; later += n)
            {
                AddScaled(modes.Slice(later, n), mode, -Dot(modes.Slice(later, n), mode) / energy);
            }

            AddScaled(mode, mode, (Dot(signal, mode) / energy) - 1);
        }
    }

    private static bool IsMode(ReadOnlySpan<double> mode, in Envelopes envelopes)
    {
        int loose = 0, crossings = 0;
        for (int t = 0; t < mode.Length; t++)
        {
            double mean = Math.Abs(envelopes.Upper[t] + envelopes.Lower[t]), amplitude = Math.Abs(envelopes.Upper[t] - envelopes.Lower[t]);
            if (mean > 0.5 * amplitude)
            {
                return false;
            }

            loose += mean > 0.05 * amplitude ? 1 : 0;
            crossings += t > 0 && mode[t] < 0 != mode[t - 1] < 0 ? 1 : 0;
        }

        return loose <= 0.05 * mode.Length && Math.Abs(envelopes.Extrema - crossings) <= 1;
    }

    // Plain loops: a sum's order must not depend on the vector width, or a Pi could pick another mode than the trainer.
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int t = 0; t < x.Length; t++)
        {
            sum += x[t] * y[t];
        }

        return sum;
    }

    private static void AddScaled(Span<double> target, ReadOnlySpan<double> x, double factor)
    {
        for (int t = 0; t < x.Length; t++)
        {
            target[t] += factor * x[t];
        }
    }
}
