using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Fmi;

/// <summary>The calls of FMI 3, whose Boolean is a byte. The FMU handles its own events, and must finish each step.</summary>
internal sealed unsafe class Fmi3Instance(UnpackedFmu fmu, ModelDescription description) : FmuInstance(fmu, description)
{
    private const byte False = 0;
    private const byte True = 1;

    private delegate* unmanaged<nint, double, double, byte, byte*, byte*, byte*, double*, FmiStatus> _doStep;

    /// <summary>Held so that it is not collected while the FMU can call it.</summary>
    private Logger? _logger;

    private delegate void Logger(nint environment, FmiStatus status, nint category, nint message);

    public override void EnterInitialization()
    {
        var enter = (delegate* unmanaged<nint, byte, double, double, byte, double, FmiStatus>)Function("EnterInitializationMode");
        Check(enter(Handle, /* has tolerance */ False, 0, /* start */ 0, /* has stop */ False, 0), "EnterInitializationMode");
    }

    public override void DoStep(double fromSeconds, double stepSeconds)
    {
        var hasEvent = False;
        var wantsToEnd = False;
        var isEarly = False;
        var reachedSeconds = fromSeconds;
        var status = _doStep(
            Handle, fromSeconds, stepSeconds, /* never rolled back */ True, &hasEvent, &wantsToEnd, &isEarly, &reachedSeconds);
        if (status < FmiStatus.Error && wantsToEnd != False)
        {
            throw Failure("it asked to end the simulation");
        }

        if (status < FmiStatus.Discard && isEarly != False)
        {
            throw Failure($"it returned early, at {reachedSeconds:G9} s, which it was told not to do");
        }

        Check(status, "DoStep");
    }

    protected override nint Create(nint name, nint token, string resourcesFolder)
    {
        _doStep = (delegate* unmanaged<nint, double, double, byte, byte*, byte*, byte*, double*, FmiStatus>)Function("DoStep");
        _logger = (_, status, _, message) =>
        {
            if (status != FmiStatus.Ok)
            {
                Log(Marshal.PtrToStringUTF8(message) ?? "");
            }
        };
        var resourcePath = Directory.Exists(resourcesFolder) ? NativeText(resourcesFolder + Path.DirectorySeparatorChar) : 0;
        var instantiate = (delegate* unmanaged<nint, nint, nint, byte, byte, byte, byte, uint*, nuint, nint, nint, nint, nint>)
            Function("InstantiateCoSimulation");
        return instantiate(
            name, token, resourcePath,
            /* visible */ False, /* logs */ True, /* event mode */ False, /* may return early */ False,
            /* intermediate variables */ null, 0,
            /* environment */ 0, Marshal.GetFunctionPointerForDelegate(_logger), /* intermediate update */ 0);
    }

    protected override FmiStatus CallAccessor(nint function, uint reference, void* value) =>
        ((delegate* unmanaged<nint, uint*, nuint, void*, nuint, FmiStatus>)function)(Handle, &reference, 1, value, 1);
}
