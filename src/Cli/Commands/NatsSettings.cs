using System.CommandLine;
using EdpPlatform.Platform.Facade;
using EdpPlatform.Transport.Nats;

namespace EdpPlatform.Cli.Commands;

/// <summary>The options that lead to a NATS server and its workers.</summary>
internal static class NatsSettings
{
    public static readonly Option<string?> Url = RunSettings.Text(
        "--nats", "URL", "A NATS server, such as nats://127.0.0.1:4222 or tls://user:password@host.");

    public static readonly Option<string?> Workers = RunSettings.Text("--workers", "N", "The workers to wait for. [default: 1]");
    public static readonly Option<string?> Wait = RunSettings.Text("--wait", "SECONDS", "How long to wait for them. [default: 10]");
    public static readonly Option<string?> Jobs = RunSettings.Text(
        "--jobs", "N", "Sweep runs at once on this machine. [default: one for each core]");
    public static readonly Option<string[]> Outside = new("--outside")
    {
        HelpName = "AGENT",
        Description = "An agent that another program plays over NATS. May be repeated.",
    };

    private const int DefaultWaitSeconds = 10;

    /// <summary>More workers, jobs or seconds than this are a slip of the keyboard.</summary>
    private const int LargestCount = 10_000;

    private static readonly Option<string?> Credentials = RunSettings.Text("--nats-creds", "FILE", "A NATS credentials file.");
    private static readonly Option<string?> NKey = RunSettings.Text("--nats-nkey", "FILE", "A NATS NKey seed file.");
    private static readonly Option<string?> Ca = RunSettings.Text("--nats-ca", "FILE", "The certificate authority to trust for TLS.");
    private static readonly Option<string?> Certificate = RunSettings.Text("--nats-cert", "FILE", "A TLS client certificate.");
    private static readonly Option<string?> Key = RunSettings.Text("--nats-key", "FILE", "Its private key.");

    public static Option[] Connection => [Url, Credentials, NKey, Ca, Certificate, Key];

    /// <summary>Whether a server is named. Options that need one are refused without it.</summary>
    public static bool IsWanted(ParseResult parsed)
    {
        if (parsed.GetValue(Url) is not null)
        {
            return true;
        }

        var stray = Connection.Concat([Workers, Wait, Outside]).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
        return stray is null ? false : throw new InputException($"{stray.Name} needs a NATS server. Add --nats URL.");
    }

    public static Broker ReadBroker(ParseResult parsed)
    {
        var url = parsed.GetValue(Url)
            ?? throw new InputException("--nats URL is missing. Name the server, such as nats://127.0.0.1:4222.");
        return new Broker(url)
        {
            CredentialsFile = parsed.GetValue(Credentials),
            NKeyFile = parsed.GetValue(NKey),
            CaFile = parsed.GetValue(Ca),
            CertificateFile = parsed.GetValue(Certificate),
            KeyFile = parsed.GetValue(Key),
        };
    }

    public static int Count(ParseResult parsed, Option<string?> option, int least, int fallback)
    {
        var count = RunSettings.Whole(parsed, option) ?? fallback;
        return count >= least && count <= LargestCount
            ? count
            : throw new InputException($"{option.Name} {count} is out of range. Give from {least} to {LargestCount}.");
    }

    public static Workers Connect(ParseResult parsed, Session session, int leastWorkers)
    {
        var count = Count(parsed, Workers, leastWorkers, fallback: leastWorkers);
        var wait = TimeSpan.FromSeconds(Count(parsed, Wait, least: 1, DefaultWaitSeconds));
        return new Workers(ReadBroker(parsed), count, wait, session.Log);
    }

    /// <summary>
    /// Runs with the agents on workers or in outside processes. It is a method of its own so that other runs never load NATS.
    /// </summary>
    public static RunResult Run(ParseResult parsed, Session session, Scenario scenario, RunOptions options)
    {
        if (new SolverListing(session.Host).Find(options.Solver) is { IsDistributed: false } central)
        {
            throw new InputException(
                $"{central.Info.Name} has no agents to place on workers. Choose a distributed solver with --solver, or leave --nats out.");
        }

        string[] outside = [.. (parsed.GetValue(Outside) ?? []).Distinct()];
        using var workers = Connect(parsed, session, leastWorkers: outside.Length > 0 ? 0 : 1);
        return workers.Run(session.Host, scenario, options, outside, session.Interrupt);
    }
}
