using Edge.Console.Children;
using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Device;

/// <summary>Asks for one run.</summary>
/// <param name="Client">The feed client that will present the stimuli.</param>
/// <param name="Protocol">What it will present: a protocol's file as it is now.</param>
/// <param name="Participant">To whom.</param>
/// <param name="Group">Their group in a cohort. In a screening it only picks the synthetic wearer's.</param>
/// <param name="Model">The cohort model, if this is a screening.</param>
/// <param name="Study">In place of a protocol's file: the protocol as this study froze it.</param>
/// <param name="Free">In place of either: no protocol.</param>
internal sealed record RecordRequest(
    string? Client, string? Protocol, string? Participant, string? Group, string? Model, string? Study = null, bool Free = false)
{
    /// <summary>The participant's age, sex, site and consent, where they are given.</summary>
    public Correction? Details { get; set; }
}

/// <summary>Checks what people ask of the device, and turns it into activities.</summary>
internal sealed class Operator(Supervisor supervisor, Source source, DeviceMemory memory, Library library, Broadcast feed)
{
    private const string FreeProtocol = "free", FreeTitle = "Free recording";

    public DeviceSettings Settings => memory.Settings;

    /// <summary>What to do after a restart: the model that was live, if someone asked for that.</summary>
    public Activity? Resumption() => memory.Settings.ResumeLive && library.Models.Find(memory.LiveModel) is { } model ? Live(model) : null;

    public void SelfTest() => Begin(Check(Activity.Doctor));

    public void MeasureImpedance() => Begin(Check(Activity.Impedance));

    public void Run(string? modelId, bool muted) => Begin(Live(library.Models[modelId], muted));

    public void Stop(string? recording)
    {
        supervisor.Stop(recording);
        memory.LiveModel = null;
    }

    public RecordingEntry Record(RecordRequest request)
    {
        if (request.Free)
        {
            return Record(NewEntry(library.Freeze(FreeProtocol, FreeTitle, null), FreeTitle, [], request.Participant), null, null);
        }

        StudyEntry? frozen = request.Study is null ? null : library.Studies[request.Study];
        Protocol protocol = frozen is null ? library.Protocols[request.Protocol] : library.ProtocolOf(frozen);
        string participant = Names.Participant(request.Participant);
        string? group = Names.Group(request.Group);
        IReadOnlyList<string> classes = protocol.Classes(library.Pictures.All.Select(picture => picture.Category).Distinct());
        string? model = request.Model is null ? null : ScreeningModel(request.Model, classes).Id;
        if (model is null)
        {
            new Roster(library).CheckGroup(participant, group, source.Origin);
        }

        PersonNote? note = request.Details?.ApplyTo(library.NoteOf(participant));
        var presentation = new Presentation(protocol, feed.Find(request.Client));
        StudyEntry study = frozen ?? library.Freeze(request.Protocol!, protocol.Title, protocol);
        RecordingEntry entry = NewEntry(study, protocol.Title, classes, participant) with
        {
            Group = model is null ? group : null,
            Model = model,
            Language = library.Languages.Chosen.Tag,
        };
        Record(entry, presentation, group);
        if (note is not null)
        {
            new Roster(library).Keep(note);
        }

        return entry;
    }

    /// <summary>Saves settings and applies them at once.</summary>
    public async Task ConfigureAsync(DeviceSettings settings, Task shutdown)
    {
        settings.Check();
        DeviceSettings old = memory.Settings;
        bool changesBoard = !settings.BoardOptions().SequenceEqual(old.BoardOptions());
        if (changesBoard)
        {
            await TryOnSimulatorAsync(settings, shutdown);
        }

        if (changesBoard && supervisor.ActiveRecording is not null)
        {
            throw RefusalException.Conflict("A recording is in progress. Change the electrodes or the gain after it.");
        }

        memory.Settings = settings;
        ModelEntry? live = library.Models.Find(supervisor.Model);
        if (live is not null && (changesBoard || !settings.LiveOptions(live.Classes).SequenceEqual(old.LiveOptions(live.Classes))))
        {
            Begin(Live(live, supervisor.State.Muted));
        }
        else if (changesBoard)
        {
            Begin(new Activity(Activity.Monitor, source.Streaming()));
        }

        supervisor.Announce(settings);
    }

    /// <summary>Only the host knows how many inputs a board has and which gains. Its simulator answers without touching the chip.</summary>
    private async Task TryOnSimulatorAsync(DeviceSettings settings, Task shutdown)
    {
        string board = source.Board ?? throw RefusalException.Conflict("A replay or a stream brings its own electrodes and gain.");
        string[] arguments =
            [Activity.Monitor, "--board", board, .. settings.BoardOptions(), "--simulate", "--fast", "--seconds=0.1", "--json"];
        if (await new ChildProcess(Sibling.Host, arguments).RunAsync(shutdown) is { WasBadInput: true } refusal)
        {
            throw RefusalException.Conflict(refusal.Reason);
        }
    }

    private void Begin(Activity activity)
    {
        supervisor.Begin(activity);
        memory.LiveModel = activity.Model;
    }

    private Activity Check(string name) => source.HasChip
        ? new Activity(name, source.Arguments)
        : throw RefusalException.Conflict("The signal comes from a stream, so there is no chip to test.");

    private Activity Live(ModelEntry model, bool muted = false)
    {
        string[] wearer = source.Streaming(model.Source?.Participants is [string only] ? only : null);
        string[] arguments = ["--model", library.Models.FileOf(model.Id), .. wearer, .. source.LiveOptions(model.Classes, muted)];
        return new Activity(Activity.Run, arguments) { Model = model.Id, Muted = muted };
    }

    private RecordingEntry NewEntry(StudyEntry study, string title, IReadOnlyList<string> classes, string? participant)
    {
        DateTimeOffset now = library.Clock.Now;
        string id = RecordingEntry.NewId(source.Origin, now);
        string code = Names.Participant(participant);
        return new RecordingEntry(id, now, source.Origin, study.Protocol, title, classes, code) { Study = study.Id };
    }

    private RecordingEntry Record(RecordingEntry entry, Presentation? presentation, string? wearerGroup)
    {
        library.CheckRoom();
        Begin(new ActiveRecording(entry, presentation, library, source.Streaming(entry.Participant, wearerGroup)));
        return entry;
    }

    private ModelEntry ScreeningModel(string id, IReadOnlyList<string> classes) => library.Models[id] switch
    {
        { Cohort: false } => throw RefusalException.Conflict("Screening needs a model that was trained on a cohort."),
        { EventLocked: true } model when !model.Triggers.Intersect(classes).Any() => throw RefusalException.Conflict(
            $"This model decides on the markers {string.Join(", ", model.Triggers)}, and this protocol has none of them. Choose another."),
        var model => model,
    };
}
