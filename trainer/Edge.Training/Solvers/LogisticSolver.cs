using System.Numerics.Tensors;

namespace Edge.Training.Solvers;

/// <summary>
/// Multinomial logistic regression: min  Σ_i w_i (−ln softmax(W x_i + b)[y_i]) + ‖W‖² / 2C,  by L-BFGS (Nocedal 1980) with Armijo
/// backtracking. The parameters are each class's weights followed by its bias.
/// </summary>
internal sealed class LogisticSolver(SoftmaxLoss loss, int classes)
{
    private const int Memory = 8, MaxIterations = 300;
    private const double Settled = 1e-7;

    public float[] Solve(double cost, float[]? start = null)
    {
        float[] point = start ?? new float[loss.Parameters], gradient = new float[point.Length];
        double value = Evaluate(point, cost, gradient);
        List<(float[] Step, float[] Change, float Curvature)> history = [];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            float[] direction = Direction(gradient, history), next = new float[point.Length], change = new float[point.Length];
            double slope = TensorPrimitives.Dot(direction, gradient), reached;
            if (!(-slope > Settled * value))
            {
                break;
            }

            float length = 2;
            do
            {
                TensorPrimitives.MultiplyAdd(direction, length /= 2, point, next);
                reached = Evaluate(next, cost, change);
            }
            while (!(reached <= value + (1e-4 * length * slope)) && length > 1e-6);

            if (!(reached < value))
            {
                break;
            }

            (point, value, gradient, change) = (next, reached, change, gradient);
            TensorPrimitives.Subtract(gradient, change, change);
            TensorPrimitives.Multiply(direction, length, direction);
            if (TensorPrimitives.Dot(direction, change) is > 0 and float curvature)
            {
                history = [.. history.TakeLast(Memory - 1), (direction, change, curvature)];
            }
        }

        return point;
    }

    /// <summary>The two-loop recursion: minus the gradient, times the inverse Hessian that the last steps imply.</summary>
    private static float[] Direction(float[] gradient, List<(float[] Step, float[] Change, float Curvature)> history)
    {
        float[] direction = new float[gradient.Length], shares = new float[history.Count];
        TensorPrimitives.Negate(gradient, direction);
        for (int i = history.Count - 1; i >= 0; i--)
        {
            shares[i] = TensorPrimitives.Dot(history[i].Step, direction) / history[i].Curvature;
            TensorPrimitives.MultiplyAdd(history[i].Change, -shares[i], direction, direction);
        }

        float scale = history.Count == 0
            ? 1 / TensorPrimitives.Norm(gradient)
            : history[^1].Curvature / TensorPrimitives.SumOfSquares(history[^1].Change);
        TensorPrimitives.Multiply(direction, scale, direction);
        for (int i = 0; i < history.Count; i++)
        {
            float correction = shares[i] - (TensorPrimitives.Dot(history[i].Change, direction) / history[i].Curvature);
            TensorPrimitives.MultiplyAdd(history[i].Step, correction, direction, direction);
        }

        return direction;
    }

    private double Evaluate(float[] point, double cost, float[] gradient)
    {
        TensorPrimitives.Divide(point, (float)cost, gradient);
        int stride = point.Length / classes;
        for (int bias = stride - 1; bias < point.Length; bias += stride)
        {
            gradient[bias] = 0;
        }

        double penalty = TensorPrimitives.Dot(point, gradient) / 2;
        return penalty + loss.Evaluate(point, gradient);
    }
}
