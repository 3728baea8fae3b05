namespace EdpPlatform.GridData;

/// <summary>What an AC power flow needs beyond a dispatch. Each list is in the order of the case's own.</summary>
internal sealed record AcData(IReadOnlyList<AcBus> Buses, IReadOnlyList<AcGenerator> Generators, IReadOnlyList<AcBranch> Branches);

/// <param name="LoadMvar">QD.</param>
/// <param name="ShuntMvar">BS: what the shunt injects at 1 per unit.</param>
/// <param name="StartPu">VM, where the iteration starts.</param>
/// <param name="StartRadians">VA, which a slack bus keeps.</param>
/// <param name="MinPu">VMIN.</param>
/// <param name="MaxPu">VMAX, or infinity where the file has 0.</param>
internal sealed record AcBus(double LoadMvar, double ShuntMvar, double StartPu, double StartRadians, double MinPu, double MaxPu);

/// <param name="Mw">PG.</param>
/// <param name="Mvar">QG on a bus of type 1. Elsewhere it is an outcome of the flow, and 0 here.</param>
/// <param name="SetpointPu">VG on a bus of type 2 or 3; null on one of type 1.</param>
internal sealed record AcGenerator(double Mw, double Mvar, double? SetpointPu);

/// <param name="ResistancePerUnit">BR_R.</param>
/// <param name="ChargingPerUnit">BR_B, of which each end has half.</param>
internal sealed record AcBranch(double ResistancePerUnit, double ChargingPerUnit);
