using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Fmi;

/// <summary>How a call into an FMU went. FMI 2 and 3 number these alike, and only FMI 2 has the last.</summary>
internal enum FmiStatus
{
    Ok,
    Warning,
    Discard,
    Error,
    Fatal,
    Pending,
}

/// <summary>One instance of an FMU: the calls that FMI 2 and 3 share. Any that fails is a <see cref="PlantException"/>.</summary>
/// <param name="fmu">It becomes this instance's own.</param>
/// <param name="description">The FMU's.</param>
internal abstract unsafe class FmuInstance(UnpackedFmu fmu, ModelDescription description) : IDisposable
{
    /// <summary>The last few messages say why a call failed.</summary>
    private const int MostMessagesKept = 4;

    private const int LongestMessage = 500;

    /// <summary>The standard's categories for what went wrong. Others may log every call, which is slow.</summary>
    private static readonly string[] FaultCategories = ["logStatusWarning", "logStatusDiscard", "logStatusError", "logStatusFatal"];

    private readonly ConcurrentQueue<string> _messages = new();
    private readonly List<nint> _nativeMemory = [];
    private readonly Dictionary<(string Verb, string Type), nint> _accessors = [];
    private nint _terminate;
    private nint _freeInstance;
    private FmiStatus _worstStatus;
    private bool _isStepping;

    /// <summary>The first thing that it warned of, in a call that went on all the same.</summary>
    public string? FirstWarning { get; private set; }

    protected nint Handle { get; private set; }

    /// <summary>After this, start values may be set.</summary>
    public void Instantiate()
    {
        _terminate = Function("Terminate");
        _freeInstance = Function("FreeInstance");
        Handle = Create(NativeText(description.ModelIdentifier), NativeText(description.Token), fmu.ResourcesFolder);
        if (Handle == 0)
        {
            throw Failure("it refused to be instantiated");
        }

        var categories = FaultCategories.Intersect(description.LogCategories).Select(NativeText).ToArray();
        if (categories.Length > 0)
        {
            var setDebugLogging = (delegate* unmanaged<nint, int, nuint, nint*, FmiStatus>)Function("SetDebugLogging");
            fixed (nint* names = categories)
            {
                Check(setDebugLogging(Handle, 1, (nuint)categories.Length, names), "SetDebugLogging");
            }
        }
    }

    /// <summary>After this, inputs may be set. The clock starts at zero, and its end is left open.</summary>
    public abstract void EnterInitialization();

    /// <summary>After this, outputs may be read and steps taken.</summary>
    public void ExitInitialization()
    {
        Call("ExitInitializationMode");
        _isStepping = true;
    }

    public abstract void DoStep(double fromSeconds, double stepSeconds);

    /// <summary>In MW or Hz.</summary>
    public double Get(Signal signal)
    {
        double cell = 0;
        Access("Get", signal.Variable, &cell);
        var value = signal.Variable.Type == "Float32" ? *(float*)&cell : cell;
        return double.IsFinite(value)
            ? value * signal.Scale
            : throw Failure($"its '{signal.Variable.Name}' is {value}. If the model is unstable, give a shorter 'stepSeconds'");
    }

    /// <summary>In MW or Hz.</summary>
    public void Set(Signal signal, double value) => Set(signal.Variable, value / signal.Scale);

    public void Set(FmuVariable variable, double value)
    {
        var single = (float)value;

        // FMI 3's Boolean is one byte, which on every platform that is taken is the first of an int.
        var whole = (int)value;
        Access("Set", variable, variable.Type == "Float32" ? &single : variable.IsReal ? &value : (void*)&whole);
    }

    /// <summary>The standard allows no Terminate after an error, and no call at all after a fatal one.</summary>
    public void Dispose()
    {
        if (_isStepping && _worstStatus < FmiStatus.Error)
        {
            _worstStatus = ((delegate* unmanaged<nint, FmiStatus>)_terminate)(Handle);
        }

        if (_worstStatus >= FmiStatus.Fatal)
        {
            fmu.KeepLoaded();
        }
        else if (Handle != 0)
        {
            ((delegate* unmanaged<nint, void>)_freeInstance)(Handle);
        }

        fmu.Dispose();
        _nativeMemory.ForEach(Marshal.FreeCoTaskMem);
    }

    /// <summary>Returns the instance's handle, or zero.</summary>
    protected abstract nint Create(nint name, nint token, string resourcesFolder);

    /// <summary>Calls a function that gets or sets one value.</summary>
    protected abstract FmiStatus CallAccessor(nint function, uint reference, void* value);

    protected nint Function(string name) => fmu.Function(FullName(name));

    /// <summary>Calls a function that takes the instance alone.</summary>
    protected void Call(string name) => Check(((delegate* unmanaged<nint, FmiStatus>)Function(name))(Handle), name);

    protected void Check(FmiStatus status, string function)
    {
        if (status is not (FmiStatus.Ok or FmiStatus.Warning))
        {
            _worstStatus = status;
            throw Failure($"{FullName(function)} returned {FullName(status.ToString())}");
        }

        // What it said in a call that succeeded is no reason for a later failure.
        while (_messages.TryDequeue(out var message))
        {
            FirstWarning ??= message;
        }
    }

    protected PlantException Failure(string what) => new(_messages.IsEmpty
        ? $"{what}. It logged no reason, but may have printed one."
        : $"{what}. It logged: {string.Join(" | ", _messages)}");

    /// <summary>An FMU may log from any of its threads.</summary>
    protected void Log(string message)
    {
        _messages.Enqueue(message[..Math.Min(message.Length, LongestMessage)].Trim().ReplaceLineEndings(" "));
        if (_messages.Count > MostMessagesKept)
        {
            _messages.TryDequeue(out _);
        }
    }

    protected nint NativeText(string text) => Owned(Marshal.StringToCoTaskMemUTF8(text));

    /// <summary>Keeps memory for as long as the instance, which may hold on to whatever it is given.</summary>
    protected nint Owned(nint memory)
    {
        _nativeMemory.Add(memory);
        return memory;
    }

    private string FullName(string name) => $"fmi{description.Version}{name}";

    private void Access(string verb, FmuVariable variable, void* value)
    {
        if (!_accessors.TryGetValue((verb, variable.Type), out var function))
        {
            function = _accessors[(verb, variable.Type)] = Function(verb + variable.Type);
        }

        if (CallAccessor(function, variable.Reference, value) is not FmiStatus.Ok and var status)
        {
            Check(status, $"{verb}{variable.Type} of '{variable.Name}'");
        }
    }
}
