using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Fmi;

/// <summary>The calls of FMI 2, whose Boolean is an int.</summary>
internal sealed unsafe class Fmi2Instance(UnpackedFmu fmu, ModelDescription description) : FmuInstance(fmu, description)
{
    private const int False = 0;
    private const int True = 1;

    /// <summary>Of the enumeration fmi2Type.</summary>
    private const int CoSimulationType = 1;

    /// <summary>Of the enumeration fmi2StatusKind.</summary>
    private const int TerminatedKind = 3;

    private delegate* unmanaged<nint, double, double, int, FmiStatus> _doStep;

    /// <summary>Held so that it is not collected while the FMU can call it.</summary>
    private Logger? _logger;

    /// <summary>All after the format stands for C's variable arguments, as <see cref="PrintfText"/> explains.</summary>
    private delegate void Logger(
        nint environment, nint instanceName, FmiStatus status, nint category, nint format,
        nint w0, nint w1, nint w2, nint w3, nint w4, nint w5, nint w6, nint w7,
        double d0, double d1, double d2, double d3, double d4, double d5, double d6, double d7);

    public override void EnterInitialization()
    {
        var setupExperiment = (delegate* unmanaged<nint, int, double, double, int, double, FmiStatus>)Function("SetupExperiment");
        Check(setupExperiment(Handle, /* has tolerance */ False, 0, /* start */ 0, /* has stop */ False, 0), "SetupExperiment");
        Call("EnterInitializationMode");
    }

    public override void DoStep(double fromSeconds, double stepSeconds)
    {
        var status = _doStep(Handle, fromSeconds, stepSeconds, /* never rolled back */ True);
        if (status == FmiStatus.Discard && WantsToEnd())
        {
            throw Failure("it asked to end the simulation");
        }

        Check(status, "DoStep");
    }

    protected override nint Create(nint name, nint token, string resourcesFolder)
    {
        _doStep = (delegate* unmanaged<nint, double, double, int, FmiStatus>)Function("DoStep");
        _logger = (_, _, status, _, format, w0, w1, w2, w3, w4, w5, w6, w7, d0, d1, d2, d3, d4, d5, d6, d7) =>
        {
            if (status != FmiStatus.Ok)
            {
                var text = Marshal.PtrToStringUTF8(format) ?? "";
                Log(PrintfText.Fill(text, [w0, w1, w2, w3, w4, w5, w6, w7], [d0, d1, d2, d3, d4, d5, d6, d7]));
            }
        };
        var callbacks = (Callbacks*)Owned(Marshal.AllocCoTaskMem(sizeof(Callbacks)));
        *callbacks = new Callbacks { Logger = Marshal.GetFunctionPointerForDelegate(_logger), Allocate = &Allocate, Free = &Free };
        var resourcesUri = NativeText(new Uri(resourcesFolder).AbsoluteUri);
        var instantiate = (delegate* unmanaged<nint, int, nint, nint, Callbacks*, int, int, nint>)Function("Instantiate");
        return instantiate(name, CoSimulationType, token, resourcesUri, callbacks, /* visible */ False, /* logs */ True);
    }

    protected override FmiStatus CallAccessor(nint function, uint reference, void* value) =>
        ((delegate* unmanaged<nint, uint*, nuint, void*, FmiStatus>)function)(Handle, &reference, 1, value);

    [UnmanagedCallersOnly]
    private static void* Allocate(nuint count, nuint bytesEach)
    {
        try
        {
            return NativeMemory.AllocZeroed(count, bytesEach);
        }
        catch (OutOfMemoryException)
        {
            // No exception may cross into C.
            return null;
        }
    }

    [UnmanagedCallersOnly]
    private static void Free(void* memory) => NativeMemory.Free(memory);

    private bool WantsToEnd()
    {
        var getStatus = (delegate* unmanaged<nint, int, int*, FmiStatus>)Function("GetBooleanStatus");
        var isTerminated = False;
        return getStatus(Handle, TerminatedKind, &isTerminated) == FmiStatus.Ok && isTerminated != False;
    }

    /// <summary>With no <see cref="StepFinished"/>, a step is done when its call returns.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Callbacks
    {
        public nint Logger;
        public delegate* unmanaged<nuint, nuint, void*> Allocate;
        public delegate* unmanaged<void*, void> Free;
        public nint StepFinished;
        public nint Environment;
    }
}
