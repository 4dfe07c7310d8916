using System.Text.Unicode;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Native;

/// <summary>What an <c>edge_decoder</c> stands for: a decoder whose decisions go to a C function.</summary>
internal sealed unsafe class NativeDecoder : IDisposable
{
    private const int MaxSummaryBytes = 4096;

    private readonly NativeHeap _heap = new();
    private readonly delegate* unmanaged<DecisionInfo*, void*, void> _callback;
    private readonly void* _user;
    private readonly byte** _without;
    private readonly ScreeningInfo* _screening;
    private readonly byte* _summary;
    private readonly DecisionJson _words;
    private int _isBusy;

    public NativeDecoder(
        Model model, InputChannel[] inputs, double rate, delegate* unmanaged<DecisionInfo*, void*, void> callback, void* user)
    {
        Decoder = new Decoder(model, inputs, rate, Deliver);
        WarmUp.Run(model, (int)rate);
        InputCount = inputs.Length;
        _callback = callback;
        _user = user;
        _words = new DecisionJson(model);
        _screening = _heap.Allocate<ScreeningInfo>();
        _summary = _heap.Allocate<byte>(MaxSummaryBytes);

        // Every text that a decision can hold is encoded now.
        _without = _heap.Texts(model.Channels);
        _heap.Texts([.. model.Classes, .. model.Triggers, .. model.Commands, Epochs.AnyTrigger]);
        _heap.Texts(Array.ConvertAll(Enum.GetValues<SignalFault>(), SignalFaults.Name));
    }

    public Decoder Decoder { get; }

    public int InputCount { get; }

    /// <summary>Claims the decoder for one call; false if a call is under way.</summary>
    public bool TryEnter() => Interlocked.Exchange(ref _isBusy, 1) == 0;

    public void Leave() => Volatile.Write(ref _isBusy, 0);

    /// <summary>The screening result so far; null unless the model is a cohort model.</summary>
    public ScreeningInfo* Screen()
    {
        if (Decoder.Screening is not { } result)
        {
            return null;
        }

        Utf8.FromUtf16(_words.Summary(result), new Span<byte>(_summary, MaxSummaryBytes - 1), out _, out int length);
        _summary[length] = 0;
        *_screening = new ScreeningInfo
        {
            Size = sizeof(ScreeningInfo),
            Outcome = _heap.Text(result.Outcome),
            Positive = _heap.Text(result.Positive),
            Score = result.Score,
            Low = result.Low,
            High = result.High,
            TrialsUsed = result.TrialsUsed,
            TrialsRejected = result.TrialsRejected,
            Summary = _summary,
        };
        return _screening;
    }

    public void Dispose() => _heap.Dispose();

    private void Deliver(Decision decision)
    {
        for (int i = 0; i < decision.Without.Length; i++)
        {
            _without[i] = _heap.Text(decision.Without[i]);
        }

        fixed (float* probabilities = decision.Probabilities)
        {
            var info = new DecisionInfo
            {
                Size = sizeof(DecisionInfo),
                Time = decision.Time,
                Status = (int)decision.Status,
                ClassIndex = decision.ClassIndex,
                Label = _heap.Text(decision.Label),
                ProbabilityCount = decision.Probabilities.Length,
                Probabilities = probabilities,
                Fault = decision.Fault == SignalFault.None ? null : _heap.Text(SignalFaults.Name(decision.Fault)),
                FaultChannel = _heap.Text(decision.FaultChannel),
                Event = _heap.Text(decision.Event),
                EventTime = decision.EventTime,
                WithoutCount = decision.Without.Length,
                Without = _without,
                Command = _heap.Text(decision.Command),
            };
            _callback(&info, _user);
        }
    }
}
