using System.Globalization;
using CsCheck;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace EdpPlatform.Platform.Tests.Simulation;

public sealed class TraceTests : IDisposable
{
    private const string Day = $$"""{"horizon": {"steps": 3}, "demand": {"mw": [80, 100, 90]}, {{TwoUnits}}}""";

    private readonly TempFolder _folder = new();

    /// <summary>Its output at step s after r rounds is r + s/10, and its price the negative of that.</summary>
    private static Scripted Counting => new(_ => (mail, agent) =>
    {
        for (var step = 0; step < agent.Mw.Length; step++)
        {
            agent.Mw[step] = mail.Round + 1 + (step + 1) / 10.0;
            agent.OwnPrices[step] = -agent.Mw[step];
        }

        agent.OwnReadings[mail.Round < 3 ? "price" : "=late"] = mail.Round;
    });

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Thinning_keeps_a_swing_of_two_rounds_and_a_single_spike() =>
        Gen.Select(Gen.Int[1_500, 30_000], Gen.Double[0.1, 0.9]).Holds(6, input =>
        {
            var (rounds, spikeRound) = (input.Item1, (int)(input.Item1 * input.Item2));
            var swinging = new Scripted(context => (mail, agent) =>
            {
                agent.OwnPrices[1] = mail.Round % 2 == 0 ? 10 : 30;
                agent.Mw[1] = mail.Round + 1 == spikeRound && context.Index == 1 ? -500 : 0;
            });
            var result = RunWith(swinging, Day, new() { Rounds = rounds, KeepTrace = true });
            Assert.InRange(result.Trace.Count, 100, 1_000);
            Assert.Equal(rounds, result.Trace[^1].Round);
            Assert.All(result.Trace, point => Assert.Equal(point.Round % 2 == 1 ? 10 : 30, point.HighestPrice));
            Assert.All(
                result.Trace.GroupBy(point => 10 * (point.Round - 1) / rounds),
                tenth => Assert.Equal([10, 30], tenth.Select(point => point.LowestPrice).Distinct().Order()));
            Assert.Equal(
                (spikeRound, -600), result.Trace.Select(point => (point.Round, point.MismatchMw)).MinBy(point => point.MismatchMw));
            Assert.Equal(-500, result.Traced.Outputs[1].Values.Min());
        });

    [Fact]
    public void Agents_csv_has_every_Nth_round_of_the_steps_asked_for_and_every_reading()
    {
        Write(new() { Rounds = 5, AgentTrace = new() { EveryRounds = 2, Steps = [3] } });
        Assert.Equal(
            ["round,agent,step,price,mw,reading.price,'=late", "2,A,3,-2.3,2.3,1,", "2,B,3,-2.3,2.3,1,", "4,A,3,-4.3,4.3,2,3", "4,B,3,-4.3,4.3,2,3"],
            File.ReadAllLines(_folder.PathOf("agents.csv")));
        Assert.DoesNotContain(Directory.GetFiles(_folder.Root), file => file.EndsWith(".tmp", StringComparison.Ordinal));
    }

    [Fact]
    public void By_default_it_follows_the_peak_and_thins_a_long_run_without_losing_odd_or_even_rounds()
    {
        var rows = Write(new() { Rounds = 50_000, AgentTrace = new() });
        var rounds = rows.Select(row => int.Parse(row[0], CultureInfo.InvariantCulture)).Distinct().ToList();
        Assert.Equal(["2"], rows.Select(row => row[2]).Distinct());
        Assert.Equal([.. Enumerable.Range(1, 500), 50_000], [.. rounds[..500], rounds[^1]]);
        Assert.InRange(rounds.Count, 500, 4_000);
        Assert.Equal(2, rounds[^4..^1].DistinctBy(round => round % 2).Count());
    }

    [Fact]
    public void A_step_beyond_the_horizon_is_refused() =>
        AssertRefused(() => Write(new() { AgentTrace = new() { Steps = [4] } }), "--trace-step 4", "from 1 to 3");

    [Fact]
    public void A_spool_that_cannot_be_written_costs_its_rows_and_not_the_run()
    {
        var result = Run("three-unit", "admm", new() { AgentTrace = new() { SpoolFolder = _folder.Write("a-file", "") } });
        Assert.Equal(RunStatus.Converged, result.Status);
        AssertMentions(Assert.Single(result.Warnings), "agents.csv stops after 0 rows");
    }

    [Fact]
    public void Tracing_changes_no_result()
    {
        var traced = Run("wind-and-storage", "primal-dual", new() { KeepTrace = true, AgentTrace = new(), LogsAgents = true });
        var plain = Run("wind-and-storage", "primal-dual");
        Assert.Equal((plain with { SolveSeconds = 0 }).ToJson(), (traced with { SolveSeconds = 0 }).ToJson());
        Assert.Equal(plain.Messages, traced.Trace[^1].Messages);
    }

    [Fact]
    public void What_agents_log_is_named_by_agent_and_round_and_stays_on_one_line()
    {
        var lines = new Lines();
        using var log = new LoggerConfiguration().MinimumLevel.Debug().WriteTo.Sink(lines).CreateLogger();
        using var host = new EdpHost(new() { Log = log, Solvers = [new Scripted(context => (_, _) => context.Log.Write("{x}\nfine"))] });
        host.Run(Read(Day), new() { Solver = "scripted", Rounds = 2 });
        Assert.DoesNotContain(lines, line => line.Contains("fine", StringComparison.Ordinal));
        host.Run(Read(Day), new() { Solver = "scripted", Rounds = 2, LogsAgents = true, Threads = 2 });
        Assert.Equal(
            ["A in round 0: {x} fine", "B in round 0: {x} fine", "A in round 1: {x} fine", "B in round 1: {x} fine"],
            lines.Where(line => line.Contains("fine", StringComparison.Ordinal)));
    }

    private List<string[]> Write(RunOptions options)
    {
        RunWith(Counting, Day, options with { AgentTrace = options.AgentTrace with { SpoolFolder = _folder.Root } }).WriteTo(_folder.Root);
        return [.. File.ReadLines(_folder.PathOf("agents.csv")).Skip(1).Select(row => row.Split(','))];
    }

    private sealed class Lines : List<string>, ILogEventSink
    {
        public void Emit(LogEvent logEvent) => Add(logEvent.RenderMessage(CultureInfo.InvariantCulture));
    }
}
