using System.Runtime.InteropServices;

namespace EdpPlatform.Cli.Terminal;

/// <summary>Keeps what native code prints, such as an FMU's, out of standard output.</summary>
internal static class NativeOutput
{
    private const int StandardOutput = 1;
    private const int StandardError = 2;

    /// <summary>F_GETFD.</summary>
    private const int GetDescriptorFlags = 1;

    /// <summary>Sends it to standard error from now on. A stream that .NET has opened keeps its own copy of the descriptor.</summary>
    public static void SendToStandardError()
    {
        if (!OperatingSystem.IsWindows() && IsInherited(StandardOutput) && IsInherited(StandardError))
        {
            _ = Dup2(StandardError, StandardOutput);
        }
    }

    /// <summary>The number of one that was closed at the start may now be a file of the runtime's, and those are close-on-exec.</summary>
    private static bool IsInherited(int descriptor) => Fcntl(descriptor, GetDescriptorFlags) == 0;

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Dup2(int source, int target);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Fcntl(int descriptor, int command);
}
