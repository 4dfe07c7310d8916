using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>Asks for one run.</summary>
/// <param name="Client">The feed client that will present the stimuli.</param>
/// <param name="Protocol">What it will present.</param>
/// <param name="Participant">To whom.</param>
/// <param name="Group">Their group in a cohort. In a screening it only picks the synthetic wearer's.</param>
/// <param name="Model">The cohort model, if this is a screening.</param>
internal sealed record RecordRequest(string? Client, string? Protocol, string? Participant, string? Group, string? Model);

/// <summary>Checks what people ask of the device, and turns it into activities.</summary>
internal sealed class Operator(Supervisor supervisor, Source source, Library library, Broadcast feed)
{
    public void SelfTest() => supervisor.Begin(new Activity(Activity.Doctor, source.Arguments));

    public void MeasureImpedance() => supervisor.Begin(new Activity(Activity.Impedance, source.Arguments));

    public void Run(string? modelId)
    {
        ModelEntry model = library.Models[modelId];
        string[] wearer = source.Streaming(model.Source?.Participants is [string only] ? only : null);
        string[] arguments = ["--model", library.Models.FileOf(model.Id), .. wearer, .. source.LiveOptions];
        supervisor.Begin(new Activity(Activity.Run, arguments) { Model = model.Id });
    }

    public RecordingEntry Record(RecordRequest request)
    {
        Protocol protocol = library.Protocols[request.Protocol];
        string participant = Names.Participant(request.Participant);
        string? group = string.IsNullOrWhiteSpace(request.Group)
            ? null
            : Names.Identifier(request.Group.Trim().ToLowerInvariant(), "Group");
        IReadOnlyList<string> classes = protocol.Classes(library.Pictures.All.Select(picture => picture.Category).Distinct());
        string id = RecordingEntry.NewId(source.Origin);
        var entry = new RecordingEntry(id, DateTimeOffset.Now, source.Origin, request.Protocol!, protocol.Title, classes, participant)
        {
            Group = request.Model is null ? group : null,
            Model = request.Model is null ? null : ScreeningModel(request.Model, classes).Id,
        };
        CheckGroup(entry);
        library.CheckRoom();
        supervisor.Begin(new ActiveRecording(entry, protocol, feed.Find(request.Client), library.Recordings, source.Streaming(participant, group)));
        return entry;
    }

    private ModelEntry ScreeningModel(string id, IReadOnlyList<string> classes) => library.Models[id] switch
    {
        { Cohort: false } => throw RefusalException.Conflict("Screening needs a model that was trained on a cohort."),
        { EventLocked: true } model when !model.Triggers.Intersect(classes).Any() => throw RefusalException.Conflict(
            $"This model decides on the markers {string.Join(", ", model.Triggers)}, and this protocol has none of them. Choose another."),
        var model => model,
    };

    private void CheckGroup(RecordingEntry entry)
    {
        if (entry.Group is not null && library.Recordings.All.FirstOrDefault(Contradicts) is { } other)
        {
            throw RefusalException.Conflict($"{entry.Participant} is already in the group '{other.Group}'. Check the code and the group.");
        }

        bool Contradicts(RecordingEntry run) =>
            run.Origin == entry.Origin && run.Participant == entry.Participant && run.Group is not null && run.Group != entry.Group;
    }
}
