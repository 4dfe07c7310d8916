using System.Numerics.Tensors;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Decisions;

/// <summary>Runs a model on a stream of samples. It takes all its memory when it is made, and belongs to one thread at a time.</summary>
public sealed class Decoder
{
    private readonly Model _model;
    private readonly WindowStream _windows;
    private readonly Smoother _smoother;
    private readonly Screener? _screener;
    private readonly CommandGate? _commands;
    private readonly float[] _scores;
    private readonly string[][] _lostNames;
    private readonly AlignedArray<float> _scratch;
    private readonly Action<Decision> _onDecision;
    private readonly int _inputCount;

    /// <summary>Connects a model to a source.</summary>
    /// <param name="model">What to run.</param>
    /// <param name="inputs">The source's channels, in the order of a frame. The model's are found among them by name.</param>
    /// <param name="rate">The source's samples per second.</param>
    /// <param name="onDecision">Called on the caller's thread whenever a decision is due.</param>
    /// <exception cref="InputException">The source lacks a channel that the model needs.</exception>
    public Decoder(Model model, IReadOnlyList<InputChannel> inputs, double rate, Action<Decision> onDecision)
        : this(model, "the signal source", inputs, rate, onDecision)
    {
    }

    internal Decoder(
        Model model, string source, IReadOnlyList<InputChannel> inputs, double rate, Action<Decision> onDecision, MemoryPlan? memory = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(onDecision);
        memory ??= new MemoryPlan();
        memory.Count("parameters", model.AllPipelines.SelectMany(pipeline => pipeline.Leaves()).Sum(stage => stage.ParameterBytes));
        _model = model;
        _onDecision = onDecision;
        _inputCount = inputs.Count;
        _windows = new WindowStream(model.FrontEnd, source, inputs, rate, memory, Decide);
        _scratch = memory.AllocateAligned("scratch", model.AllPipelines.Max(pipeline => pipeline.Scratch));
        _lostNames = [.. model.Fallbacks.Select(fallback => Array.ConvertAll(fallback.Lost, channel => model.Channels[channel]))];
        _scores = memory.Allocate<float>("scratch", model.Classes.Count);
        _smoother = new Smoother(model.Rule.Smoothing, model.Classes.Count, memory);
        _commands = model.Rule.Commands is { } commands ? new CommandGate(commands, model.Rule.Classes, memory) : null;
        _screener = model.Rule.Cohort is { } cohort ? new Screener(model, cohort, memory) : null;
        _windows.OnMarker = _screener is null ? null : _screener.Mark;
    }

    /// <summary>The index that the next frame will have, gaps counted.</summary>
    public long Position => _windows.Position;

    /// <summary>The result over all trials so far, if the model is a cohort model.</summary>
    public ScreeningResult? Screening => _screener?.Result;

    internal WindowStream Windows => _windows;

    /// <summary>The memory that a decoder would hold for a source of this rate, without taking it.</summary>
    public static MemoryPlan Plan(Model model, double rate)
    {
        ArgumentNullException.ThrowIfNull(model);
        var plan = new MemoryPlan(allocates: false);
        _ = new Decoder(model, "the signal source", [.. model.Channels.Select(name => new InputChannel(name))], rate, _ => { }, plan);
        return plan;
    }

    /// <summary>Takes the next frame: microvolts, one per input. A frame with a value that is not finite counts as missing.</summary>
    public void Push(ReadOnlySpan<float> microvolts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(microvolts.Length, _inputCount);
        _windows.Push(microvolts);
    }

    /// <summary>Reports a fault that the samples do not show, for the next frame.</summary>
    /// <param name="input">The input's position in a frame; −1 for all.</param>
    /// <param name="fault">What is wrong.</param>
    public void Flag(int input, SignalFault fault) => _windows.Flag(input, fault);

    /// <summary>Reports missing frames. Up to two in a row are bridged, except by models of format 1; no window crosses more.</summary>
    public void Skip(long samples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(samples);
        if (samples > 0)
        {
            _windows.Skip(samples);
        }
    }

    /// <summary>Reports an event, up to a second late.</summary>
    /// <param name="label">One of the model's triggers, or "trigger" for a stimulus of unknown kind.</param>
    /// <param name="sample">The frame at which it happened, gaps counted.</param>
    /// <returns>Whether the model decides on it.</returns>
    public bool Mark(ReadOnlySpan<char> label, long sample) => _windows.Mark(label, sample);

    /// <summary>Ends the stream, and delivers the decisions that were still waiting.</summary>
    public void Finish() => _windows.Finish();

    private void Decide(Window window)
    {
        // An early look is heard of only if it ends its trial.
        if (window.IsEarly && window.Fault.Fault != SignalFault.None)
        {
            return;
        }

        var decision = new Decision { Time = window.Time, ClassIndex = -1, Event = window.Event, EventTime = window.EventTime };
        Screener? screener = _screener?.Takes(window.Time) == true ? _screener : null;
        decision = decision with { IsOutsideCondition = screener != _screener };
        (SignalFault fault, int channel) = window.Fault;
        if (fault != SignalFault.None)
        {
            _smoother.Reset();
            screener?.Reject(window.IsUnfamiliar);
            _commands?.Interrupt();
            _onDecision(decision with
            {
                Status = DecisionStatus.BadSignal,
                Fault = fault,
                FaultChannel = channel < 0 ? null : _model.Channels[channel],
            });
            return;
        }

        Stage pipeline = _model.Pipeline;
        ReadOnlySpan<int> lost = [];
        if (_model.FallbackFor(window.Quality) is >= 0 and int fallback)
        {
            pipeline = _model.Fallbacks[fallback].Pipeline;
            lost = _model.Fallbacks[fallback].Lost;
            decision = decision with { Without = _lostNames[fallback] };
        }

        pipeline.Apply(window.Samples, _scores, _scratch.Span);
        screener?.Add(_scores, window.Samples, lost);
        _smoother.Apply(_scores);
        bool isAnswered = _model.Rule.Judge(_scores, out float restOdds);
        int best = TensorPrimitives.IndexOfMax<float>(_scores);
        if (window.IsEarly)
        {
            if (!isAnswered || _scores[best] < _model.Rule.Trials!.EarlyThreshold)
            {
                return;
            }

            _windows.EndTrial();
        }

        bool isKey = isAnswered && _model.Rule.Trials is { } trials && best != trials.Idle;
        decision = decision with { Command = isKey ? _model.Classes[best] : _commands?.Add(_scores, window.Event, restOdds) };
        _onDecision(isAnswered
            ? decision with { Status = DecisionStatus.Ok, Probabilities = _scores, ClassIndex = best, Label = _model.Classes[best] }
            : decision with { Status = DecisionStatus.Uncertain, Probabilities = _scores });
    }
}
