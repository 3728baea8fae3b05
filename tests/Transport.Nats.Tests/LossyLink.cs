using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EdpPlatform.Transport.Nats.Tests;

/// <summary>A relay on 127.0.0.1 to a port of the test's own, which can lose what a client sends until it connects again.</summary>
internal sealed class LossyLink : IDisposable
{
    private const int SliceBytes = 64 * 1024;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly TaskCompletionSource _hasLost = new();
    private volatile string _awaitedText;

    public LossyLink(int port)
    {
        _listener.Start();
        _ = Task.Run(() => Accept(port));
    }

    public string Url => $"nats://127.0.0.1:{((IPEndPoint)_listener.LocalEndpoint).Port}";

    /// <summary>Loses all that the present connection sends from now on, and returns once that includes some text.</summary>
    public void Lose(string text)
    {
        _awaitedText = text;
        Assert.True(_hasLost.Task.Wait(Cluster.Patience), $"The client never sent {text}.");
        _awaitedText = null;
    }

    public void Dispose() => _listener.Dispose();

    private async Task Accept(int port)
    {
        while (true)
        {
            _ = Relay(await _listener.AcceptTcpClientAsync(), port);
        }
    }

    private async Task Relay(TcpClient near, int port)
    {
        using (near)
        {
            using var far = new TcpClient { NoDelay = true };
            near.NoDelay = true;
            await far.ConnectAsync(IPAddress.Loopback, port);
            await Task.WhenAny(PassOrLose(near.GetStream(), far.GetStream()), far.GetStream().CopyToAsync(near.GetStream()));
        }
    }

    private async Task PassOrLose(Stream from, Stream to)
    {
        var slice = new byte[SliceBytes];
        var lost = "";
        for (int count; (count = await from.ReadAsync(slice)) > 0;)
        {
            var awaited = _awaitedText;
            if (awaited is null && lost.Length == 0)
            {
                await to.WriteAsync(slice.AsMemory(0, count));
                continue;
            }

            lost += Encoding.Latin1.GetString(slice, 0, count);
            if (awaited is not null && lost.Contains(awaited, StringComparison.Ordinal))
            {
                _hasLost.TrySetResult();
            }
        }
    }
}
