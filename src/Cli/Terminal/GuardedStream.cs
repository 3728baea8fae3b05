using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Terminal;

/// <summary>
/// An output that notes its first failure and drops the rest, so that a full disk or a closed stream does not stop the command
/// from saving its results. The command reports the failure when it ends.
/// </summary>
internal sealed class GuardedStream(Func<Stream> open) : Stream
{
    private Stream? _inner;

    /// <summary>Why a write failed; null when none has.</summary>
    public string? Fault { get; private set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count) => Attempt(stream => stream.Write(buffer, offset, count));

    public override void Flush() => Attempt(stream => stream.Flush());

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        Fault ??= UserFiles.WhyRefused(() => _inner?.Dispose());
        base.Dispose(disposing);
    }

    private void Attempt(Action<Stream> action) => Fault ??= UserFiles.WhyRefused(() => action(_inner ??= open()));
}
