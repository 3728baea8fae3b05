using System.Threading.Channels;
using NATS.Client.Core;

namespace EdpPlatform.Transport.Nats;

/// <summary>Where the NATS server is and how to get in. It is a class, not a record, so that printing it cannot show a secret.</summary>
internal sealed class Broker(string url)
{
    private static readonly TimeSpan ConnectTimeLimit = TimeSpan.FromSeconds(5);

    public string? CredentialsFile { get; init; }

    public string? NKeyFile { get; init; }

    public string? CaFile { get; init; }

    public string? CertificateFile { get; init; }

    public string? KeyFile { get; init; }

    /// <summary>The address without any user, password or token.</summary>
    public override string ToString() => url[(url.LastIndexOf('@') is >= 0 and var at ? at + 1 : url.IndexOf("://", StringComparison.Ordinal) is >= 0 and var scheme ? scheme + 3 : 0)..];

    public NatsConnection Connect()
    {
        if (Array.Find([CredentialsFile, NKeyFile, CaFile, CertificateFile, KeyFile], file => file is not null && !File.Exists(file)) is { } missing)
        {
            throw new InputException($"{missing}: no such file for the NATS connection. Check the path.");
        }

        NatsConnection? connection = null;
        try
        {
            connection = new(new()
            {
                Url = url,
                Name = "edp",
                AuthOpts = new() { CredsFile = CredentialsFile, NKeyFile = NKeyFile },
                TlsOpts = new() { CaFile = CaFile, CertFile = CertificateFile, KeyFile = KeyFile },
                ConnectTimeout = ConnectTimeLimit,
                ReconnectWaitMin = TimeSpan.FromMilliseconds(250),
                ReconnectWaitMax = TimeSpan.FromSeconds(1),
                SubPendingChannelFullMode = BoundedChannelFullMode.Wait,
            });
            connection.ConnectAsync().AsTask().WaitAsync(2 * ConnectTimeLimit).GetAwaiter().GetResult();
            return connection;
        }
        catch (Exception error)
        {
            // The library's own exception is left out: it can quote the URL whole.
            _ = connection?.DisposeAsync().AsTask();
            throw new InputException($"Cannot connect to the NATS server at {this}: {WithoutSecrets(error.GetBaseException().Message).TrimEnd('.')}. "
                + "Check the URL and credentials, or start one with 'nats-server -js -a 127.0.0.1'.");
        }
    }

    private string WithoutSecrets(string text) => url.Split(',')
        .SelectMany(one => one.LastIndexOf('@') is >= 0 and var at ? one[..at].Split("://")[^1].Split(':', StringSplitOptions.RemoveEmptyEntries) : [])
        .SelectMany(secret => new[] { secret, Uri.UnescapeDataString(secret) })
        .Aggregate(text, (current, secret) => current.Replace(secret, "***", StringComparison.Ordinal));
}
