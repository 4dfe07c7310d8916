using System.Runtime.ExceptionServices;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Host.Inputs;
using Edge.Host.Models;
using Edge.Host.Outputs;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Sources;

namespace Edge.Host.Sessions;

/// <summary>
/// One run, recording or monitoring. Start-up takes all the memory and starts all the threads; from then on nothing allocates,
/// so the collector never stops the thread that reads the chip.
/// </summary>
internal sealed class Session(SessionPlan plan)
{
    private readonly StopFlag _stop = new();
    private readonly ModelLoader _loader = new(plan.ModelPath, plan.MemoryBudget, plan.Rig, plan.Pins);
    private readonly Rig _rig = plan.Rig;

    /// <returns>The exit code.</returns>
    public int Run()
    {
        using var signals = new Signals();
        using BoardLink link = _rig.Connect();
        LoadedModel? model = plan.Model is null ? null : _loader.Prepare(plan.Model);
        using var outputs = new OutputSet(plan.Pins, plan.Osc, plan.DwellSeconds);
        using var controls = new Controls(plan.Pins, plan.StopsOnEndOfInput, signals, _stop, model is null ? _stop.Raise : _loader.Reload);
        if (plan.Pins.Button is int button)
        {
            Terminal.Warn($"waiting for the button on GPIO {button}.");
        }

        if (!controls.WaitForStart())
        {
            return ExitCode.Success;
        }

        using var acquirer = new Acquirer(link, _rig.Pace, plan.Limit, _stop);
        using Recorder? recorder = plan.RecordingPath is null
            ? null
            : new Recorder(plan.RecordingPath, _rig, () => acquirer.Reader.MeasuredRate, DecisionsPerSecond);
        Summary summary = Report(model, outputs, controls, acquirer, recorder);
        if ((acquirer.Failure ?? controls.Failure) is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        string? problem = recorder?.Failure?.Message ?? (summary.Accuracy is { Passed: false } accuracy ? accuracy.Verdict : null);
        return problem is null ? ExitCode.Success : Terminal.Fail(problem, ExitCode.Failed);
    }

    private double DecisionsPerSecond => plan.Model is null ? 0 : plan.Model.IsEventLocked ? 10 : 1 / plan.Model.HopSeconds;

    private static long? PeakRssBytes()
    {
        const string Status = "/proc/self/status", Key = "VmHWM:";
        string? line = File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith(Key, StringComparison.Ordinal))
            : null;
        return line is not null && long.TryParse(line.AsSpan(Key.Length).TrimEnd("kB"), out long kilobytes) ? kilobytes << 10 : null;
    }

    private Summary Report(LoadedModel? model, OutputSet outputs, Controls controls, Acquirer acquirer, Recorder? recorder)
    {
        using var pipe = new OutputPipe(_rig.IsFast, _stop);
        var stream = new StreamInfo(
            _rig.Description, _rig.Wearer is not null, _rig.Board.Rate, [.. _rig.Board.Inputs().Select(input => input.Name)], plan.Model);
        using JsonReporter? json = plan.AsJson ? new JsonReporter(pipe, stream, plan.WithSamples, plan.WithQuality) : null;
        Reporter reporter = json ?? (Reporter)new TextReporter(pipe, stream, Terminal.IsInteractive);
        var dispatcher = new Dispatcher(plan, model, reporter, outputs, recorder);
        _loader.OnDecision = dispatcher.Take;
        foreach (string warning in _rig.Recording?.Warnings ?? (_rig.Simulator is null ? [BoardRules.Safety] : []))
        {
            Terminal.Warn(warning);
        }

        reporter.Start();
        Worker.WarmUp();
        Priority.Raise(_rig.Pace, Priority.Deciding);

        long before = AllocatedBytes();
        controls.Listen();
        acquirer.Start();
        Pump(acquirer, controls, dispatcher, reporter, recorder);
        pipe.Waits = true;
        dispatcher.Finish(acquirer.Reader.Position);
        recorder?.Dispose();
        Summary summary = dispatcher.Summary;
        summary.AllocatedBytes = AllocatedBytes() - before;

        (summary.MeasuredRate, summary.Resets, summary.ClockSlips) =
            (acquirer.Reader.MeasuredRate, acquirer.Reader.Resets, acquirer.Reader.Slips);
        (summary.RealTimePriority, summary.ProtocolViolations) = (acquirer.HasPriority, _rig.Simulator?.Violations.Count);
        (summary.Recording, summary.UnrecordedSamples, summary.UnrecordedMarkers) =
            (plan.RecordingPath, recorder?.UnrecordedSamples ?? 0, recorder?.UnrecordedMarkers ?? 0);
        (summary.ReloadAllocatedBytes, summary.PeakRssBytes) = (_loader.AllocatedBytes, PeakRssBytes());
        (summary.DroppedLines, summary.Accuracy) = (pipe.DroppedLines, plan.Accuracy?.Result);
        reporter.End(summary);
        return summary;
    }

    /// <summary>By the whole process, reloads apart.</summary>
    private long AllocatedBytes()
    {
        lock (_loader.Reloading)
        {
            return GC.GetTotalAllocatedBytes(precise: true) - _loader.AllocatedBytes;
        }
    }

    private void Pump(Acquirer acquirer, Controls controls, Dispatcher dispatcher, Reporter reporter, Recorder? recorder)
    {
        for (bool isDrained = false; !isDrained;)
        {
            isDrained = acquirer.IsDrained;
            if (!isDrained && acquirer.TryTake(out Reading reading))
            {
                dispatcher.Take(reading);
            }

            // A marker is placed against a sample, so it waits for the first.
            for (int waiting = dispatcher.Time > 0 || isDrained ? controls.Markers.Count : 0; waiting > 0; waiting--)
            {
                controls.Markers.TryTake(out TimedMarker marker);
                dispatcher.Take(marker, acquirer.Reader.MeasuredRate);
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
        }
    }
}
