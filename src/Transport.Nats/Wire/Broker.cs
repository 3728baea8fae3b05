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

    /// <summary>The address with its scheme, for a command that others will read.</summary>
    public string PublicUrl => url.Split("://", 2) is [var scheme, _] && scheme.All(char.IsAsciiLetter) ? $"{scheme}://{this}" : ToString();

    /// <summary>The address without any user, password or token.</summary>
    public override string ToString() => url.Contains('@', StringComparison.Ordinal) ? url.Split('@')[^1] : url.Split("://", 2)[^1];

    public NatsConnection Connect()
    {
        if (Array.Find(
            [CredentialsFile, NKeyFile, CaFile, CertificateFile, KeyFile],
            file => file is not null && !File.Exists(file)) is { } missing)
        {
            throw new InputException($"{missing}: no such file for the NATS connection. Check the path.");
        }

        NatsConnection? connection = null;
        try
        {
            connection = new NatsConnection(new NatsOpts
            {
                Url = url,
                Name = "edp",
                AuthOpts = new() { CredsFile = CredentialsFile, NKeyFile = NKeyFile },
                TlsOpts = new() { CaFile = CaFile, CertFile = CertificateFile, KeyFile = KeyFile },
                ConnectTimeout = ConnectTimeLimit,
                ReconnectWaitMin = TimeSpan.FromMilliseconds(250),
                ReconnectWaitMax = TimeSpan.FromSeconds(1),

                // A server that is being set up again may refuse good credentials for a while.
                IgnoreAuthErrorAbort = true,
                SubPendingChannelFullMode = BoundedChannelFullMode.Wait,
            });
            connection.ConnectAsync().AsTask().WaitAsync(2 * ConnectTimeLimit).GetAwaiter().GetResult();
            return connection;
        }
        catch (Exception error)
        {
            // The library's own exception is left out: it can quote the URL whole.
            _ = connection?.DisposeAsync().AsTask();
            throw new InputException($"Cannot connect to the NATS server at {this}: "
                + $"{WithoutSecrets(error.GetBaseException().Message).TrimEnd('.')}. "
                + "Check the URL and credentials, or start one with 'nats-server -js -a 127.0.0.1'.");
        }
    }

    private string WithoutSecrets(string text)
    {
        foreach (var server in url.Split(',').Where(server => server.Contains('@', StringComparison.Ordinal)))
        {
            var credentials = server[..server.LastIndexOf('@')].Split("://")[^1];
            foreach (var secret in credentials.Split(':', StringSplitOptions.RemoveEmptyEntries))
            {
                text = text.Replace(secret, "***", StringComparison.Ordinal);
                text = text.Replace(Uri.UnescapeDataString(secret), "***", StringComparison.Ordinal);
            }
        }

        return text;
    }
}
