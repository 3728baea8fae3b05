using System.Numerics;

namespace EdpPlatform.GridData;

/// <summary>The voltages that a power flow is iterating on, and the power that they drive into the network.</summary>
internal sealed class BusVoltages(AcNetwork network)
{
    private readonly Complex[] _currentsPu = new Complex[network.BusCount];

    public double[] MagnitudesPu { get; } = new double[network.BusCount];

    public double[] AnglesRadians { get; } = new double[network.BusCount];

    /// <summary>V, as of the last <see cref="Update"/>.</summary>
    public Complex[] PhasorsPu { get; } = new Complex[network.BusCount];

    /// <summary>S = V·conj(Y·V), as of the last <see cref="Update"/>.</summary>
    public Complex[] InjectedPu { get; } = new Complex[network.BusCount];

    public void Update()
    {
        for (var bus = 0; bus < PhasorsPu.Length; bus++)
        {
            var (sin, cos) = Math.SinCos(AnglesRadians[bus]);
            PhasorsPu[bus] = new Complex(MagnitudesPu[bus] * cos, MagnitudesPu[bus] * sin);
        }

        network.Admittance.Multiply(PhasorsPu, _currentsPu);
        for (var bus = 0; bus < PhasorsPu.Length; bus++)
        {
            InjectedPu[bus] = PhasorsPu[bus] * Complex.Conjugate(_currentsPu[bus]);
        }
    }
}
