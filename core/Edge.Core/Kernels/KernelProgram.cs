using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Kernels;

internal enum KernelOperation
{
    /// <summary>Pushes the operand.</summary>
    Constant,

    /// <summary>Pushes x·s + 1.</summary>
    Polynomial,

    /// <summary>Pushes exp(−‖x − s‖² / 2).</summary>
    Rbf,
    Exp,
    Add,
    Multiply,
}

internal readonly record struct KernelInstruction(KernelOperation Operation, float Operand = 0)
{
    /// <summary>How many values it takes from the stack. It always leaves one.</summary>
    public int Arity => Operation switch
    {
        KernelOperation.Add or KernelOperation.Multiply => 2,
        KernelOperation.Exp => 1,
        _ => 0,
    };
}

/// <summary>An evolved kernel (Li et al. 2013): an expression tree in postfix order, run on a small stack of vectors.</summary>
internal sealed class KernelProgram(KernelInstruction[] instructions) : Kernel
{
    public const int MaxDepth = 16, MaxInstructions = 1024;

    public IReadOnlyList<KernelInstruction> Instructions => instructions;

    public override int Operations => 14 + instructions.Sum(instruction => instruction.Operation == KernelOperation.Exp ? 12 : 1);

    public static KernelProgram ReadInstructions(ModelReader reader)
    {
        var instructions = new KernelInstruction[reader.Int(1, MaxInstructions)];
        int depth = 0;
        for (int i = 0; i < instructions.Length; i++)
        {
            instructions[i] = new KernelInstruction((KernelOperation)reader.Int(0, (int)KernelOperation.Multiply), reader.Float());
            depth += 1 - instructions[i].Arity;
            ModelReader.Require(depth is >= 1 and <= MaxDepth, "a kernel program runs off its stack");
        }

        ModelReader.Require(depth == 1, "a kernel program does not give one value");
        return new KernelProgram(instructions);
    }

    public override void Write(ModelWriter writer)
    {
        writer.Flag(true).Int(instructions.Length);
        Array.ForEach(instructions, instruction => writer.Int((int)instruction.Operation).Float(instruction.Operand));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(Span<Vector<float>> values, ReadOnlySpan<Vector<float>> norms, float norm)
    {
        Span<Vector<float>> stack = stackalloc Vector<float>[MaxDepth];
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> polynomial = values[i] + Vector<float>.One, top = default;
            Vector<float> rbf = FastExp.PowerOfTwo(
                KernelSum.Distance(values[i], norms[i] + new Vector<float>(norm)) * (-0.5f * FastExp.Log2E));
            int below = 0;
            foreach (KernelInstruction instruction in instructions)
            {
                if (instruction.Operation < KernelOperation.Exp)
                {
                    stack[below++] = top;
                }

                top = instruction.Operation switch
                {
                    KernelOperation.Constant => new Vector<float>(instruction.Operand),
                    KernelOperation.Polynomial => polynomial,
                    KernelOperation.Rbf => rbf,
                    KernelOperation.Exp => FastExp.Exp(top),
                    KernelOperation.Add => stack[--below] + top,
                    _ => stack[--below] * top,
                };
            }

            values[i] = top;
        }
    }

    /// <summary>The formula, with P for x·s + 1 and R for exp(−‖x − s‖² / 2).</summary>
    public override string ToString()
    {
        var stack = new Stack<(string Text, bool IsSum)>();
        foreach (KernelInstruction instruction in instructions)
        {
            (string Text, bool IsSum) right = instruction.Arity > 0 ? stack.Pop() : ("", false);
            (string Text, bool IsSum) left = instruction.Arity > 1 ? stack.Pop() : ("", false);
            stack.Push(instruction.Operation switch
            {
                KernelOperation.Constant => (instruction.Operand.ToString("G3", CultureInfo.InvariantCulture), instruction.Operand < 0),
                KernelOperation.Polynomial => ("P", false),
                KernelOperation.Rbf => ("R", false),
                KernelOperation.Exp => ($"exp({right.Text})", false),
                KernelOperation.Add => ($"{left.Text} + {right.Text}", true),
                _ => ($"{Factor(left)}·{Factor(right)}", false),
            });
        }

        return stack.Pop().Text;

        static string Factor((string Text, bool IsSum) part) => part.IsSum ? $"({part.Text})" : part.Text;
    }
}
