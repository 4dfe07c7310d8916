using System.Runtime.ExceptionServices;
using Edge.Hardware.Acquisition;
using Edge.Host.Inputs;
using Edge.Host.Lsl;
using Edge.Host.Models;
using Edge.Host.Outputs;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Sources;

namespace Edge.Host.Sessions;

/// <summary>
/// One run, recording or monitoring. Start-up takes all the memory and starts all the threads; from then on nothing allocates,
/// so the collector never stops the thread that reads the chip. The calling thread is the one that decides.
/// </summary>
internal sealed class Session(SessionPlan plan)
{
    private readonly StopFlag _stop = new();
    private readonly ModelLoader _loader = new(plan.ModelPath, plan.MemoryBudget, plan.Rig, plan.CheckOutputs);
    private readonly Rig _rig = plan.Rig;
    private readonly StreamLayout _layout = plan.Rig.Layout;

    private double DecisionsPerSecond => plan.Model switch
    {
        null => 0,
        { IsEventLocked: true } => 10,
        _ => 1 / plan.Model.HopSeconds,
    };

    /// <returns>The exit code.</returns>
    public int Run()
    {
        using var signals = new Signals();
        StartUpPages.Release();
        using var bell = new Doorbell(_rig.IsFast);
        using SampleReader reader = _rig.Open();
        LoadedModel? model = plan.Model is null ? null : _loader.Prepare(plan.Model);
        using var outputs = new OutputSet(plan.Pins, plan.Osc, plan.DwellSeconds, plan.Keys);
        using LslPublisher? publisher = plan.LslName is null ? null : new LslPublisher(plan.LslName, _rig, plan.Model);
        Action onHangUp = model is null ? _stop.Raise : _loader.Reload;
        using var controls = new Controls(plan.Pins, plan.StopsOnEndOfInput, signals, _stop, bell, onHangUp);
        if (plan.Pins.Button is int button)
        {
            Terminal.Warn($"waiting for the button on GPIO {button}.");
        }

        if (!controls.WaitForStart())
        {
            return ExitCode.Success;
        }

        using LslMarkerReader? lslMarkers = plan.LslMarkers is null ? null : new LslMarkerReader(plan.LslMarkers, bell);
        using var acquirer = new Acquirer(reader, _layout, _rig.Pace, plan.Limit, _stop, bell);
        using Recorder? recorder = plan.RecordingPath is null
            ? null
            : new Recorder(plan.RecordingPath, _rig, () => reader.MeasuredRate, DecisionsPerSecond);
        Ring<TimedMarker>[] markers = lslMarkers is null ? [controls.Markers] : [controls.Markers, lslMarkers.Markers];
        Summary summary = Stream(model, acquirer, controls, markers, new Sinks(outputs, recorder, publisher));
        if ((acquirer.Failure ?? controls.Failure ?? outputs.Failure) is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        string? problem = recorder?.Failure?.Message ?? (summary.Accuracy is { Passed: false } accuracy ? accuracy.Verdict : null);
        return problem is null ? ExitCode.Success : Terminal.Fail(problem, ExitCode.Failed);
    }

    private static long? PeakRssBytes()
    {
        const string Status = "/proc/self/status", Key = "VmHWM:";
        string? line = File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith(Key, StringComparison.Ordinal))
            : null;
        return line is not null && long.TryParse(line.AsSpan(Key.Length).TrimEnd("kB"), out long kilobytes) ? kilobytes << 10 : null;
    }

    private Summary Stream(LoadedModel? model, Acquirer acquirer, Controls controls, Ring<TimedMarker>[] markers, Sinks sinks)
    {
        if (model is not null)
        {
            _loader.ForbidCollections();
        }

        using var pipe = new OutputPipe(_rig.IsFast, _stop);
        var stream = new StreamInfo(_rig.Description, _rig.IsSynthetic, _layout.Rate, _layout.Names, plan.Model);
        using JsonReporter? json = plan.AsJson ? new JsonReporter(pipe, stream, plan.WithSamples, plan.WithQuality) : null;
        Reporter reporter = json ?? (Reporter)new TextReporter(pipe, stream, Terminal.IsInteractive);
        var dispatcher = new Dispatcher(plan, model, reporter, sinks);
        _loader.OnDecision = dispatcher.Take;
        foreach (string warning in _rig.Warnings)
        {
            Terminal.Warn(warning);
        }

        reporter.Start();
        Worker.WarmUp();

        // After a collection the runtime trims its pools on the finalizer thread, and that allocates.
        GC.WaitForPendingFinalizers();
        StartUpPages.Release();
        Summary summary = dispatcher.Summary;
        if (_rig.HasDeadline)
        {
            RealTime.RaisePriority(RealTime.DecidingPriority);
            summary.MemoryLocked = RealTime.LockMemory();
        }

        long allocatedBefore = AllocatedBytes();
        int collectionsBefore = GC.CollectionCount(0);
        controls.Listen();
        acquirer.Start();
        Pump(acquirer, markers, dispatcher, reporter, sinks);
        pipe.Waits = true;
        dispatcher.Finish(acquirer.Reader.Position);
        sinks.Recorder?.Dispose();
        summary.AllocatedBytes = AllocatedBytes() - allocatedBefore;
        summary.Collections = GC.CollectionCount(0) - collectionsBefore;
        summary.DroppedLines = pipe.DroppedLines;
        Complete(summary, acquirer, sinks);
        reporter.End(summary);
        return summary;
    }

    private void Complete(Summary summary, Acquirer acquirer, Sinks sinks)
    {
        summary.MeasuredRate = acquirer.Reader.MeasuredRate;
        summary.Resets = acquirer.Reader.Resets;
        summary.ClockSlips = acquirer.Reader.Slips;
        summary.RealTimePriority = acquirer.HasPriority;
        summary.ProtocolViolations = _rig.Simulator?.Violations.Count;
        summary.Recording = plan.RecordingPath;
        summary.UnrecordedSamples = sinks.Recorder?.UnrecordedSamples ?? 0;
        summary.UnrecordedMarkers = sinks.Recorder?.UnrecordedMarkers ?? 0;
        summary.UnpublishedSamples = sinks.Publisher?.UnpublishedSamples;
        summary.ReloadAllocatedBytes = _loader.AllocatedBytes;
        summary.PeakRssBytes = PeakRssBytes();
        summary.Accuracy = plan.Accuracy?.Result;
    }

    /// <summary>By the whole process, reloads apart.</summary>
    private long AllocatedBytes()
    {
        lock (_loader.Reloading)
        {
            return GC.GetTotalAllocatedBytes(precise: true) - _loader.AllocatedBytes;
        }
    }

    private void Pump(Acquirer acquirer, Ring<TimedMarker>[] markers, Dispatcher dispatcher, Reporter reporter, Sinks sinks)
    {
        Recorder? recorder = sinks.Recorder;
        while (true)
        {
            bool isLastRound = acquirer.HasEnded;
            for (int waiting = acquirer.Queue.Count; waiting > 0; waiting--)
            {
                acquirer.Queue.TryTake(out StreamItem item, out ReadOnlySpan<int> codes);
                dispatcher.Take(item, codes);
            }

            // A marker is placed against a sample, so it waits for the first.
            if (dispatcher.Time > 0 || isLastRound)
            {
                PlaceMarkers(markers, dispatcher, acquirer.Reader.MeasuredRate);
            }

            switch (_loader.TakeOutcome())
            {
                case LoadedModel model:
                    dispatcher.Replace(model);
                    break;
                case string problem:
                    reporter.Fault(dispatcher.Time, "model-rejected", problem);
                    break;
            }

            // Decisions are worth making without a recording; a session with neither is not.
            if (recorder?.Failure is { } failure)
            {
                reporter.Fault(dispatcher.Time, "recording-stopped", failure.Message);
                recorder = null;
                if (plan.Model is null)
                {
                    _stop.Raise();
                }
            }

            if (sinks.Outputs.Failure is not null)
            {
                _stop.Raise();
            }

            sinks.Publisher?.Flush();
            if (isLastRound)
            {
                return;
            }

            acquirer.WaitForFrame(dispatcher.NextUrgentFrame);
        }
    }

    private static void PlaceMarkers(Ring<TimedMarker>[] sources, Dispatcher dispatcher, double measuredRate)
    {
        foreach (Ring<TimedMarker> markers in sources)
        {
            for (int waiting = markers.Count; waiting > 0; waiting--)
            {
                markers.TryTake(out TimedMarker marker);
                dispatcher.Take(marker, measuredRate);
            }
        }
    }
}
