namespace Edge.Core.Stages;

/// <summary>One step from a window to class scores. A stage is immutable, so threads share it and bring their own scratch memory.</summary>
internal abstract class Stage(Shape input, Shape output)
{
    public Shape Input { get; } = input;

    public Shape Output { get; } = output;

    /// <summary>Its name in a model file.</summary>
    public abstract string Name { get; }

    /// <summary>Floats of working memory that <see cref="Apply"/> needs.</summary>
    public virtual int Scratch => 0;

    /// <summary>Bytes that its own parameters take in memory.</summary>
    public virtual long ParameterBytes => 0;

    /// <summary>Roughly the multiply-adds of one call, at worst.</summary>
    public abstract long Operations { get; }

    /// <summary>The stages directly inside it.</summary>
    public virtual IReadOnlyList<Stage> Parts => [];

    /// <summary>Cuts the next so many floats from scratch memory.</summary>
    public static Span<float> Next(scoped ref Span<float> scratch, int length)
    {
        Span<float> part = scratch[..length];
        scratch = scratch[length..];
        return part;
    }

    /// <summary>Input and output have exactly their shapes' lengths and do not overlap. Allocates nothing.</summary>
    public abstract void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch);

    /// <summary>Writes what the type's <c>Read</c> reads. The input shape follows from the stage before.</summary>
    public abstract void Write(ModelWriter writer);

    /// <summary>The working stages, in order, with chains and branches opened up.</summary>
    public IEnumerable<Stage> Leaves() => this is Chain or Branches ? Parts.SelectMany(part => part.Leaves()) : [this];
}
