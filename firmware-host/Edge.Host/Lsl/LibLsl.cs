using System.Runtime.InteropServices;
using System.Text;
using Edge.Core;
using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Lsl;

/// <summary>
/// The C interface of liblsl, the Lab Streaming Layer's library, loaded only when it is asked for. Every function is looked up at once,
/// because a look-up allocates. Texts are UTF-8 and end in a zero.
/// </summary>
internal sealed unsafe class LibLsl
{
    public const string Variable = "EDGE_LSL_LIBRARY";
    public const int FloatFormat = 1, StringFormat = 3, TimeoutError = -1;

    public const string HowToInstall =
        "On a PC, install the .deb from github.com/sccn/liblsl/releases. On a Pi, build it with CMake as that repository's README says, "
        + $"and put liblsl.so in /usr/local/lib. Or set {Variable} to its path.";

    public readonly delegate* unmanaged<int> LibraryVersion;
    public readonly delegate* unmanaged<double> LocalClock;
    public readonly delegate* unmanaged<byte*, void> DestroyString;
    public readonly delegate* unmanaged<nint*, uint, double, int> ResolveAll;
    public readonly delegate* unmanaged<byte*, double, nint> CreateResolver;
    public readonly delegate* unmanaged<nint, nint*, uint, int> ResolverResults;
    public readonly delegate* unmanaged<nint, void> DestroyResolver;

    public readonly delegate* unmanaged<byte*, byte*, int, double, int, byte*, nint> CreateInfo;
    public readonly delegate* unmanaged<nint, nint> CopyInfo;
    public readonly delegate* unmanaged<nint, void> DestroyInfo;
    public readonly delegate* unmanaged<nint, byte*> GetName, GetStreamType, GetSourceId, GetHostname, GetUid;
    public readonly delegate* unmanaged<nint, int> GetChannelCount, GetChannelFormat;
    public readonly delegate* unmanaged<nint, double> GetNominalRate, GetCreatedAt;

    public readonly delegate* unmanaged<nint, nint> GetDescription;
    public readonly delegate* unmanaged<nint, byte*, nint> Child, NextSibling, AppendChild;
    public readonly delegate* unmanaged<nint, byte*, byte*> ChildValue;
    public readonly delegate* unmanaged<nint, byte*, byte*, nint> AppendChildValue;
    public readonly delegate* unmanaged<nint, int> IsEmpty;

    public readonly delegate* unmanaged<nint, int, int, nint> CreateOutlet;
    public readonly delegate* unmanaged<nint, float*, double, int, int> PushFloats;
    public readonly delegate* unmanaged<nint, byte**, double, int, int> PushStrings;

    public readonly delegate* unmanaged<nint, int, int, int, nint> CreateInlet;
    public readonly delegate* unmanaged<nint, void> DestroyInlet;
    public readonly delegate* unmanaged<nint, double, int*, nint> GetFullInfo;
    public readonly delegate* unmanaged<nint, double, int*, void> OpenStream;
    public readonly delegate* unmanaged<nint, double, int*, double> TimeCorrection;
    public readonly delegate* unmanaged<nint, float*, int, double, int*, double> PullFloats;
    public readonly delegate* unmanaged<nint, byte**, int, double, int*, double> PullStrings;

    private static LibLsl? _loaded;
    private readonly nint _library;
    private readonly double _clockOffset;

    private LibLsl(string path, nint library)
    {
        Path = path;
        _library = library;
        LibraryVersion = (delegate* unmanaged<int>)Find("library_version");
        LocalClock = (delegate* unmanaged<double>)Find("local_clock");
        DestroyString = (delegate* unmanaged<byte*, void>)Find("destroy_string");
        ResolveAll = (delegate* unmanaged<nint*, uint, double, int>)Find("resolve_all");
        CreateResolver = (delegate* unmanaged<byte*, double, nint>)Find("create_continuous_resolver_bypred");
        ResolverResults = (delegate* unmanaged<nint, nint*, uint, int>)Find("resolver_results");
        DestroyResolver = (delegate* unmanaged<nint, void>)Find("destroy_continuous_resolver");
        CreateInfo = (delegate* unmanaged<byte*, byte*, int, double, int, byte*, nint>)Find("create_streaminfo");
        CopyInfo = (delegate* unmanaged<nint, nint>)Find("copy_streaminfo");
        DestroyInfo = (delegate* unmanaged<nint, void>)Find("destroy_streaminfo");
        GetName = (delegate* unmanaged<nint, byte*>)Find("get_name");
        GetStreamType = (delegate* unmanaged<nint, byte*>)Find("get_type");
        GetSourceId = (delegate* unmanaged<nint, byte*>)Find("get_source_id");
        GetHostname = (delegate* unmanaged<nint, byte*>)Find("get_hostname");
        GetUid = (delegate* unmanaged<nint, byte*>)Find("get_uid");
        GetCreatedAt = (delegate* unmanaged<nint, double>)Find("get_created_at");
        GetChannelCount = (delegate* unmanaged<nint, int>)Find("get_channel_count");
        GetChannelFormat = (delegate* unmanaged<nint, int>)Find("get_channel_format");
        GetNominalRate = (delegate* unmanaged<nint, double>)Find("get_nominal_srate");
        GetDescription = (delegate* unmanaged<nint, nint>)Find("get_desc");
        Child = (delegate* unmanaged<nint, byte*, nint>)Find("child");
        NextSibling = (delegate* unmanaged<nint, byte*, nint>)Find("next_sibling_n");
        AppendChild = (delegate* unmanaged<nint, byte*, nint>)Find("append_child");
        ChildValue = (delegate* unmanaged<nint, byte*, byte*>)Find("child_value_n");
        AppendChildValue = (delegate* unmanaged<nint, byte*, byte*, nint>)Find("append_child_value");
        IsEmpty = (delegate* unmanaged<nint, int>)Find("empty");
        CreateOutlet = (delegate* unmanaged<nint, int, int, nint>)Find("create_outlet");
        PushFloats = (delegate* unmanaged<nint, float*, double, int, int>)Find("push_sample_ftp");
        PushStrings = (delegate* unmanaged<nint, byte**, double, int, int>)Find("push_sample_strtp");
        CreateInlet = (delegate* unmanaged<nint, int, int, int, nint>)Find("create_inlet");
        DestroyInlet = (delegate* unmanaged<nint, void>)Find("destroy_inlet");
        GetFullInfo = (delegate* unmanaged<nint, double, int*, nint>)Find("get_fullinfo");
        OpenStream = (delegate* unmanaged<nint, double, int*, void>)Find("open_stream");
        TimeCorrection = (delegate* unmanaged<nint, double, int*, double>)Find("time_correction");
        PullFloats = (delegate* unmanaged<nint, float*, int, double, int*, double>)Find("pull_sample_f");
        PullStrings = (delegate* unmanaged<nint, byte**, int, double, int*, double>)Find("pull_sample_str");

        // On Linux its clock is CLOCK_MONOTONIC, and then a measured offset would be only noise.
        double offset = LocalClock() - ((double)SystemClock.Instance.Now / Clock.Second);
        _clockOffset = Math.Abs(offset) < 1 ? 0 : offset;
    }

    public static bool IsLoaded => _loaded is not null;

    public string Path { get; }

    public string Version => $"{LibraryVersion() / 100}.{LibraryVersion() % 100}";

    /// <exception cref="InputException">It is not installed, or what is named is not it.</exception>
    public static LibLsl Load() => _loaded ??= Open();

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text + '\0');

    public static ReadOnlySpan<byte> Bytes(byte* text) => MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text);

    /// <summary>From CLOCK_MONOTONIC nanoseconds.</summary>
    public double ToLslTime(long time) => ((double)time / Clock.Second) + _clockOffset;

    public long FromLslTime(double seconds) => (long)((seconds - _clockOffset) * Clock.Second);

    private static LibLsl Open()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named)
        {
            return NativeLibrary.TryLoad(named, out nint library)
                ? new LibLsl(named, library)
                : throw new InputException(Variable, $"{named} is missing, or is not a library for this machine", HowToInstall);
        }

        string? conda = Environment.GetEnvironmentVariable("CONDA_PREFIX");
        string[] folders = ["", AppContext.BaseDirectory, "/usr/local/lib/", .. conda is null ? [] : new[] { $"{conda}/lib/" }];
        foreach (string path in folders.SelectMany(folder => new[] { $"{folder}liblsl.so", $"{folder}liblsl.so.2" }))
        {
            if (NativeLibrary.TryLoad(path, out nint library))
            {
                return new LibLsl(path, library);
            }
        }

        throw new InputException("liblsl", "is not installed, and LSL streams need it", HowToInstall);
    }

    private nint Find(string function) => NativeLibrary.TryGetExport(_library, $"lsl_{function}", out nint address)
        ? address
        : throw new InputException(Path, $"is not liblsl, as it lacks lsl_{function}", HowToInstall);
}
