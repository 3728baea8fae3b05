using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace EdpPlatform.Cli.Tests;

/// <summary>The command line and the transport may see the libraries' internals, but use only the facades named here.</summary>
public class FacadeTests
{
    private static readonly string[] Libraries = ["EdpPlatform.Platform", "EdpPlatform.Studies", "EdpPlatform.Transport.Nats"];

    private static readonly string[] CommandLineFacades =
    [
        // One run.
        "ScenarioFacts", "SolverListing", "UserFiles", "Interruptible", "Figures", "RunStatuses", "RunSetting", "LimitTable",

        // A case's AC power flow.
        "CaseFlow", "AcBusResult", "AcLineResult", "AcViolation",

        // Each study, and what it gives back.
        "Comparison", "ComparisonEntry", "ComparisonTable", "Contenders", "Choice", "ChoiceKind",
        "ConformanceSuite", "ConformanceReport", "Finding",
        "SnapshotFolder", "SnapshotRequest", "SnapshotReport",
        "Sweep", "SweepAxis", "SweepPlan", "SweepResults", "ISweepExecutor", "LocalSweep",

        // Other processes.
        "Broker", "Workers", "Worker",
    ];

    private static readonly string[] TransportFacades =
    [
        "AgentHosting", "WorkerAgents", "Figures", "Spans",

        // What a placement of agents implements, and the plain data that crosses the wire.
        "IAgentPlacement", "IAgentPool", "AgentPlan", "SolverBuild", "AgentChange", "Observation", "PoolReport", "SolverFailure",
        "CommitmentReport", "OutsideAgents", "Measurements", "Sensed", "NetworkClock",
        "CommunicationGraph", "Link", "Presence", "Impairments", "LogLine", "Reading",

        // The same for a sweep's runs.
        "ISweepExecutor", "SweepPlan", "SweepRun", "SweepRecord", "ScenarioBundle",
    ];

    [Fact]
    public void The_command_line_uses_only_its_facades() => Assert.Equal(CommandLineFacades.Order(), InternalsUsedBy("edp"));

    [Fact]
    public void The_transport_uses_only_its_facades() =>
        Assert.Equal(TransportFacades.Order(), InternalsUsedBy("EdpPlatform.Transport.Nats"));

    [Theory]
    [InlineData("EdpPlatform.Sdk", "")]
    [InlineData("EdpPlatform.GridData", "")]
    [InlineData("EdpPlatform.Platform", "GridData Sdk")]
    [InlineData("EdpPlatform.Studies", "GridData Platform Sdk")]
    public void A_library_references_only_those_below_it(string library, string expected)
    {
        var ours = Assembly.Load(library).GetReferencedAssemblies()
            .Select(reference => reference.Name.Split('.', 2))
            .Where(parts => parts[0] is "EdpPlatform" or "edp");
        Assert.Equal(expected, string.Join(' ', ours.Select(parts => parts[^1]).Order()));
    }

    /// <summary>The libraries' internal types that an assembly names, and the internal members that it uses of their public ones.</summary>
    private static List<string> InternalsUsedBy(string assemblyName)
    {
        var module = Assembly.Load(assemblyName).ManifestModule;
        using var file = new PEReader(File.OpenRead(module.FullyQualifiedName));
        var metadata = file.GetMetadataReader();
        var types = metadata.TypeReferences
            .Select(handle => module.ResolveType(MetadataTokens.GetToken(handle)))
            .Where(type => IsOfALibrary(type) && !type.IsVisible)
            .Select(type => type.Name);
        var members = metadata.MemberReferences
            .Where(handle => metadata.GetMemberReference(handle).Parent.Kind == HandleKind.TypeReference)
            .Select(handle => module.ResolveMember(MetadataTokens.GetToken(handle)))
            .Where(member => IsOfALibrary(member.DeclaringType) && member.DeclaringType.IsVisible)
            .Where(member => member is MethodBase { IsPublic: false } or FieldInfo { IsPublic: false })
            .Select(member => $"{member.DeclaringType.Name}.{member.Name}");
        return [.. types.Concat(members).Order()];
    }

    private static bool IsOfALibrary(Type type) => Libraries.Contains(type.Assembly.GetName().Name);
}
