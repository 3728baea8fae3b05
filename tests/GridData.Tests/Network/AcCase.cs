namespace EdpPlatform.GridData.Tests.Network;

/// <summary>Writes a case on a base of 100 MVA from rows of its own, and solves it. Its first bus row is on line 3.</summary>
internal static class AcCase
{
    public static string BusRow(int number, int type, double pd = 0, double qd = 0, double gs = 0, double bs = 0, double va = 0) =>
        FormattableString.Invariant($"{number} {type} {pd} {qd} {gs} {bs} 1 1 {va} 230 1 1.1 0.9");

    public static string UnitRow(int bus, double pg = 0, double qg = 0, double vg = 1, int status = 1) =>
        FormattableString.Invariant($"{bus} {pg} {qg} 0 0 {vg} 100 {status} 999 0");

    public static string LineRow(int from, int to, double r = 0, double x = 0.1, double b = 0, double tap = 0, double shift = 0) =>
        FormattableString.Invariant($"{from} {to} {r} {x} {b} 0 0 0 {tap} {shift} 1");

    public static string TextOf(IEnumerable<string> buses, IEnumerable<string> units, IEnumerable<string> lines) => $"""
        function mpc = ac
        mpc.baseMVA = 100;
        mpc.bus = [{string.Join(";\n", buses)}];
        mpc.gen = [{string.Join(";\n", units)}];
        mpc.branch = [{string.Join(";\n", lines)}];

        """;

    public static AcNetwork NetworkOf(string text)
    {
        var grid = MatpowerReader.Parse(text, "ac.m");
        return new AcNetwork(grid, new DcNetwork(grid));
    }

    public static AcSolution Solve(IEnumerable<string> buses, IEnumerable<string> units, IEnumerable<string> lines)
    {
        var network = NetworkOf(TextOf(buses, units, lines));
        return new AcPowerFlow(network).Solve(AcInjections.OfCase(network));
    }
}
