namespace EdpPlatform.GridData.Tests.Matpower;

public class PublishedCaseTests
{
    [SkippableTheory]
    [InlineData("case118.m", 54, 4242)]
    [InlineData("case14.m", 5, 259)]
    [InlineData("case141.m", 1, 11.944625)]
    [InlineData("case2383wp.m", 327, 24558.38)]
    [InlineData("case24_ieee_rts.m", 33, 2850)]
    [InlineData("case300.m", 69, 23527.15)]
    [InlineData("case30Q.m", 6, 189.2)]
    [InlineData("case30pwl.m", 6, 189.2)]
    [InlineData("case33bw.m", 1, 3.715)]
    [InlineData("case39.m", 10, 6254.23)]
    [InlineData("case4gs.m", 2, 500)]
    [InlineData("case533mt_hi.m", 1, 14.87354233)]
    [InlineData("case70da.m", 2, 5.3854)]
    [InlineData("case9.m", 3, 315)]
    [InlineData("case_ACTIVSg2000.m", 432, 67109.21)]
    [InlineData("case_RTS_GMLC.m", 96, 8550)]
    [InlineData("case5_ext.m", 5, 1000)]
    [InlineData("case5_gap.m", 5, 1000)]
    [InlineData("case6.m", 6, 630)]
    [InlineData("frankenstein_00.m", 3, 29.4)]
    [InlineData("pglib_opf_case118_ieee.m", 54, 4242)]
    [InlineData("pglib_opf_case1354_pegase.m", 260, 73059.67)]
    [InlineData("pglib_opf_case2000_goc.m", 238, 32972.912)]
    [InlineData("pglib_opf_case300_ieee.m", 69, 23527.15)]
    [InlineData("pglib_opf_case39_epri.m", 10, 6254.23)]
    [InlineData("pglib_opf_case5_pjm.m", 5, 1000)]
    [InlineData("t_case9_opf.m", 3, 315)]
    public void Generators_and_demand_are_those_MATPOWER_finds(string file, int generatorCount, double demandMw)
    {
        var grid = MatpowerReader.Read(Repository.Shared($"cases/{file}"));
        Assert.Equal(generatorCount, grid.Generators.Count);
        Assert.Equal(demandMw, grid.Buses.Sum(bus => bus.LoadMw + bus.ShuntMw), demandMw * 1e-9);
    }
}
