namespace EdpPlatform.Platform.Output.Reports;

/// <summary>The names of the charts, and their files in an output folder.</summary>
internal static class ChartFiles
{
    public const string Dispatch = "dispatch";
    public const string Commitment = "commitment";
    public const string Reserve = "reserve";
    public const string ReservePrices = "reserve-prices";
    public const string Forecast = "forecast";
    public const string Prices = "prices";
    public const string StateOfCharge = "state-of-charge";
    public const string LineLoading = "line-loading";
    public const string Limits = "limits";
    public const string LimitPrices = "limit-prices";
    public const string Grid = "grid";
    public const string AcLosses = "ac-losses";
    public const string AcVoltages = "ac-voltages";
    public const string AcLoading = "ac-loading";
    public const string Network = "communication-graph";
    public const string Agreement = "agreement";
    public const string Outputs = "outputs";
    public const string Mismatch = "mismatch";
    public const string Imbalance = "imbalance";
    public const string Gap = "gap";
    public const string ErrorByMessages = "error-by-messages";
    public const string ErrorByBytes = "error-by-bytes";
    public const string Rounds = "rounds";
    public const string Success = "success";
    public const string Frequency = "frequency";
    public const string Setpoints = "setpoints";
    public const string Balance = "balance";
    public const string Regret = "regret";
    public const string Losses = "losses";
    public const string Voltages = "voltages";
    public const string Settling = "settling";

    public static readonly string[] Names =
    [
        AcLosses, AcVoltages, AcLoading, Limits, LimitPrices,
        Dispatch, Commitment, Reserve, ReservePrices, Forecast, Prices, StateOfCharge, LineLoading, Grid, Network, Agreement, Outputs,
        Mismatch, Imbalance, Gap, ErrorByMessages, ErrorByBytes, Rounds, Success, Frequency, Setpoints, Balance, Regret, Losses,
        Voltages, Settling,
    ];

    public static string SvgOf(string name) => Path.Combine("charts", $"{name}.svg");

    public static string CsvOf(string name) => Path.Combine("charts", $"{name}.csv");
}
