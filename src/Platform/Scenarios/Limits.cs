namespace EdpPlatform.Platform.Scenarios;

/// <summary>The sizes beyond which input is refused at once. docs/scenarios.md states them.</summary>
internal static class Limits
{
    /// <summary>A leap year of five-minute steps.</summary>
    public const int Steps = 105_408;
    public const int Units = 100_000;
    public const long UnitSteps = 50_000_000;
    public const long BranchSteps = 20_000_000;
    public const int Links = 2_000_000;
    public const int DelayRounds = 1_000;
    public const int Period = 10_000;
    public const int Events = 1_000;
    public const int SharedLimits = 1_000;
    public const int Disturbances = 100_000;
    public const int CostPoints = 10_000;
    public const int Rounds = 1_000_000_000;

    /// <summary>Links times rows times the rounds that a message may be under way: the numbers that the network holds at once.</summary>
    public const long ValuesInFlight = 400_000_000;
}
