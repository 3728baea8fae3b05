namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>The values from one to another.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval None => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Width => High - Low;

    public static Interval operator +(Interval one, Interval other) => new(one.Low + other.Low, one.High + other.High);

    public static Interval operator -(Interval sum, Interval part) => new(sum.Low - part.Low, sum.High - part.High);

    public Interval Within(double low, double high) => new(double.MaxNative(Low, low), double.MinNative(High, high));

    /// <summary>The least that covers both.</summary>
    public Interval Or(Interval other) => new(double.MinNative(Low, other.Low), double.MaxNative(High, other.High));

    /// <summary>What is left of it when it is one term of a sum that must come to a target.</summary>
    public Interval AsPartOf(Interval sum, double target) =>
        Within(High - double.MaxNative(0, sum.High - target), Low + double.MaxNative(0, target - sum.Low));
}
