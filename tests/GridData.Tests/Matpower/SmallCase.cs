namespace EdpPlatform.GridData.Tests.Matpower;

/// <summary>A three-bus case for the tests to alter. A statement added to it lands on line 21.</summary>
internal static class SmallCase
{
    public const string FileName = "small.m";

    public const string Text = """
        function mpc = small
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
          10 3 0 0 0 0 1 1 0 20 1 1.1 0.9;
          700 1 40 8 2 0 1 1 0 0 1 1.1 0.9;
          30 2 60 9 0 0 1 1 0 0 1 1.1 0.9;
        ];
        mpc.gen = [
          10 0 0 0 0 1 100 1 80 5;
          30 0 0 0 0 1 100 1 70 0;
        ];
        mpc.branch = [
          10 700 0.01 0.2 0 50 0 0 0 0 1 -360 360;
          700 30 0.01 0.4 0 0 0 0 0.95 3 1 -360 360;
        ];
        mpc.gencost = [
          2 0 0 3 0.5 12 7;
          2 0 0 2 20 3 0;
        ];

        """;

    public static GridCase Parse(string text) => MatpowerReader.Parse(text, FileName);

    public static GridCase After(string statements) => Parse(Text + statements);

    public static string With(string original, string replacement)
    {
        Assert.Contains(original, Text);
        return Text.Replace(original, replacement);
    }

    public static string ErrorOf(string text) => Assert.Throws<InputException>(() => Parse(text)).Message;

    public static void AssertRefused(string text, int line, string cause)
    {
        var message = ErrorOf(text);
        Assert.StartsWith($"{FileName}, line {line}: ", message);
        Assert.Contains(cause, message);
    }

    public static void AssertUnchanged(GridCase grid)
    {
        Assert.Equal(100, grid.BaseMva);
        Assert.Equal([new Bus(10, true, 0, 0), new Bus(700, false, 40, 2), new Bus(30, false, 60, 0)], grid.Buses);
        Assert.Equal([new Branch(1, 10, 700, 0.2, 1, 0, 50), new Branch(2, 700, 30, 0.4, 0.95, 3, double.PositiveInfinity)], grid.Branches);
        Assert.Equal([(10, 5.0, 80.0), (30, 0.0, 70.0)], grid.Generators.Select(unit => (unit.Bus, unit.MinMw, unit.MaxMw)));
        Assert.Equal([7, 12, 0.5], grid.Generators[0].Cost.Coefficients);
        Assert.Equal([3, 20], grid.Generators[1].Cost.Coefficients);
        Assert.Empty(grid.Warnings);
    }
}
