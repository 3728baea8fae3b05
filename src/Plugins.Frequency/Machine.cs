namespace EdpPlatform.Plugins.Frequency;

/// <summary>One turbine under TGOV1: a valve v, and a lead and lag whose state is x.</summary>
internal struct Machine(int unit, Dynamics dynamics, double nominalHz, double firstMw)
{
    private readonly double _valveRate = 1 / dynamics.ValveSeconds;
    private readonly double _lagRate = 1 / dynamics.LagSeconds;
    private readonly double _leadShare = dynamics.LeadSeconds / dynamics.LagSeconds;
    private readonly double _droopMwPerHz = dynamics.RatedMw / (dynamics.Droop * nominalHz);
    private readonly double _energyMws = dynamics.InertiaSeconds * dynamics.RatedMw;

    private UnitCommand _command;
    private State _start = new(firstMw, firstMw);
    private State _now = new(firstMw, firstMw);

    public readonly int Unit => unit;

    /// <summary>H·S, while it is online.</summary>
    public readonly double KineticEnergyMws => _command.IsOnline ? _energyMws : 0;

    public readonly double TurbineMw => _now.LagMw + _leadShare * (_now.ValveMw - _now.LagMw);

    /// <summary>The inverse of its shortest time constant.</summary>
    public readonly double FastestRate => Math.Max(_valveRate, _lagRate);

    /// <summary>How fast its output can begin to answer the frequency, in MW per second and hertz.</summary>
    public readonly double ResponseRate => _droopMwPerHz * _valveRate * Math.Max(1, _leadShare);

    /// <summary>A machine that is offline gives nothing, and comes back from nothing.</summary>
    public void Take(in UnitCommand command)
    {
        _command = command;
        _now = command.IsOnline ? _now with { ValveMw = Limited(_now.ValveMw) } : default;
    }

    public void BeginStep() => _start = _now;

    /// <summary>Goes on from the step's start, at the rates of where it stands now.</summary>
    public void Move(double seconds, double deviationHz)
    {
        var valveMwPerSecond = (_command.SetpointMw - _droopMwPerHz * deviationHz - _now.ValveMw) * _valveRate;
        var lagMwPerSecond = (_now.ValveMw - _now.LagMw) * _lagRate;
        _now = new State(Limited(_start.ValveMw + seconds * valveMwPerSecond), _start.LagMw + seconds * lagMwPerSecond);
    }

    private readonly double Limited(double mw) => double.ClampNative(mw, _command.MinMw, _command.MaxMw);

    private readonly record struct State(double ValveMw, double LagMw);
}
