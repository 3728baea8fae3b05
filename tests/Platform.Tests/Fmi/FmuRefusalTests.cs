using System.Buffers.Binary;

namespace EdpPlatform.Platform.Tests;

/// <summary>What is refused before the clock, at the scenario's key.</summary>
public class FmuRefusalTests
{
    /// <summary>Where a ZIP's directory record holds these.</summary>
    private const int ChecksumOffset = 16;
    private const int SizeOffset = 24;

    [SkippableTheory]
    [InlineData("plant/fmu", "'none.fmu'", "plant.fmu: there is no file")]
    [InlineData("plant/fmu", "'pair.json'", "cannot be read as a ZIP archive")]
    [InlineData("plant/load", null, "the key 'load' is missing")]
    [InlineData("plant/step", "1", "Did you mean 'stepSeconds'?")]
    [InlineData("plant/stepSeconds", "1e-9", "too short")]
    [InlineData("plant/frequency", "'Hz'", "plant.frequency: the FMU has no variable 'Hz'. Did you mean 'hz'?")]
    [InlineData("plant/frequency", "'outA'", "has the unit 'MW'")]
    [InlineData("plant/load", "'outB'", "has the causality 'output', and this needs an input")]
    [InlineData("plant/units", "{}", "no unit is mapped")]
    [InlineData("plant/units/a", "{}", "there is no unit 'a'. Did you mean 'A'?")]
    [InlineData("plant/units/A/output", "'firstA'", "plant.units.A.output: 'firstA' has the causality 'parameter'")]
    [InlineData("plant/units/A/setpoint", "'onB'", "of type Boolean")]
    [InlineData("plant/units/A/online", "true", "expected text")]
    [InlineData("plant/units/B/setpoint", "'setA'", "the variable that simulation.plant.units.A.setpoint uses")]
    [InlineData("plant/units/B/output", "'outA'", "the variable that simulation.plant.units.A.output uses")]
    [InlineData("plant/parameters/hz", "1", "start value that can be set")]
    [InlineData("plant/parameters/load", "1", "simulation.plant.load uses")]
    [InlineData("plant/parameters/fault", "0.5", "whole number")]
    [InlineData("plant/parameters/fault", "9", "cannot start: fmi2ExitInitializationMode returned fmi2Error. It logged: no steady state")]
    [InlineData("simulation/nominalHz", "60", "starts at 50 Hz, and 'nominalHz' is 60")]
    [InlineData("simulation/loadDamping", "1", "models its load's damping itself")]
    public void A_mapping_that_does_not_fit(string key, string? json, string reason)
    {
        using var fmu = new TestFmu().With(key, json);
        fmu.AssertRefuses(reason);
    }

    [SkippableTheory]
    [InlineData("simulation/disturbances", "[{'atSeconds': 0.5, 'trip': 'B'}]", "B trips or leaves")]
    [InlineData("simulation/disturbances", "[{'atSeconds': 0.5, 'leave': ['B']}]", "B trips or leaves")]
    [InlineData("generators/1/commitment", "{}", "B may be switched off")]
    public void A_unit_that_goes_out_with_no_online_input(string key, string json, string reason)
    {
        using var fmu = new TestFmu().With("plant/units/B/online", null).With(key, json);
        fmu.AssertRefuses("plant.units.B:", reason, "'online'");
    }

    [SkippableFact]
    public void A_grid_of_islands()
    {
        using var fmu = new TestFmu().OnTwoBuses(areJoined: false);
        fmu.AssertRefuses("2 islands");
    }

    [SkippableTheory]
    [InlineData(2, "fmiVersion=\"2.0\"", "fmiVersion=\"1.0\"", "it is of FMI 1.0")]
    [InlineData(3, "fmiVersion=\"3.0\"", "fmiVersion=\"3.0-beta.1\"", "it is of FMI 3.0-beta.1")]
    [InlineData(2, "<CoSimulation", "<ModelExchange", "not for co-simulation")]
    [InlineData(2, "<fmiModelDescription", "<!DOCTYPE a [<!ENTITY b 'c'>]><fmiModelDescription", "has a DTD")]
    [InlineData(2, "</ModelVariables>", "", "not well-formed XML at line 5")]
    [InlineData(2, "guid=", "id=", "no 'guid'")]
    [InlineData(2, "valueReference=\"3\"", "valueReference=\"x\"", "gives 'load' a valueReference")]
    [InlineData(2, "{pair}", "{other}", "refused to be instantiated. It logged: {other} is not my token")]
    [InlineData(3, "{pair}", "{other}", "refused to be instantiated. It logged: {other} is not my token")]
    [InlineData(2, "valueReference=\"5\"", "valueReference=\"4\"", "'setB' is the variable that")]
    [InlineData(3, "unit=\"Hz\"/>", "><Dimension start=\"2\"/></Float64>", "'hz' is an array")]
    [InlineData(3, "unit=\"Hz\"", "unit=\"pu\"", "has the unit 'pu'")]
    [InlineData(3, "<Boolean", "<String", "of type String")]
    public void A_description_that_does_not_fit(int version, string text, string replacement, string reason)
    {
        using var fmu = new TestFmu(version).Describing(text, replacement);
        fmu.AssertRefuses(reason);
    }

    [SkippableTheory]
    [InlineData("binaries/win32/pair.dll", "It has only binaries/win32/pair.dll")]
    [InlineData("sources/pair.c", "does not compile sources")]
    public void No_library_for_this_platform(string only, string reason)
    {
        using var fmu = new TestFmu();
        fmu.Files.Clear();
        fmu.Files[only] = [];
        fmu.AssertRefuses("no library for this platform", fmu.LibraryPath, reason);
    }

    [SkippableFact]
    public void A_library_that_will_not_load_or_lacks_a_function()
    {
        using var fmu = new TestFmu();
        fmu.Files[fmu.LibraryPath] = new byte[100];
        fmu.AssertRefuses("will not load", fmu.LibraryPath);
        fmu.Files[fmu.LibraryPath] = TestFmu.Library(version: 3);
        fmu.AssertRefuses("lacks the function fmi2");
    }

    [SkippableTheory]
    [InlineData("../edp-escaped", 0, "leads out of its folder")]
    [InlineData("resources/../../edp-escaped", 0, "leads out of its folder")]
    [InlineData("{folder}/edp-escaped", 0, "leads out of its folder")]
    [InlineData("..\\edp-escaped", 0, "a backslash")]
    [InlineData("C:edp-escaped", 0, "a colon")]
    [InlineData("resources", 0xA1FF, "is a link")]
    [InlineData("./modelDescription.xml", 0, "is there twice")]
    [InlineData("binaries", 0, "cannot be unpacked")]
    public void An_entry_that_is_no_plain_file_of_its_own(string name, int unixMode, string reason)
    {
        using var fmu = new TestFmu();
        var path = name.Replace("{folder}", fmu.Folder.Root, StringComparison.Ordinal);
        fmu.AddEntries = zip => zip.CreateEntry(path).ExternalAttributes = unixMode << 16;
        fmu.AssertRefuses(reason);
        Assert.False(File.Exists(Path.Combine(Path.GetTempPath(), "edp-escaped")) || File.Exists(fmu.Folder.PathOf("edp-escaped")));
    }

    [SkippableTheory]
    [InlineData(SizeOffset, 100, "size and checksum")]
    [InlineData(SizeOffset, 1_000_000, "size and checksum")]
    [InlineData(SizeOffset, int.MaxValue, "limit of 1,024 MB")]
    [InlineData(ChecksumOffset, 1, "size and checksum")]
    public void An_entry_whose_record_lies(int offset, int value, string reason)
    {
        using var fmu = new TestFmu();
        fmu.Spoil = bytes =>
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().IndexOf("PK\x01\x02"u8) + offset), value);
            return bytes;
        };
        fmu.AssertRefuses(reason);
    }

    [SkippableFact]
    public void An_archive_that_is_cut_short_or_has_too_many_entries()
    {
        using var fmu = new TestFmu { Spoil = bytes => bytes[..^30] };
        fmu.AssertRefuses("plant.fmu:", "it is damaged");
        fmu.Spoil = bytes => bytes;
        fmu.AddEntries = zip => Enumerable.Range(0, ushort.MaxValue).ToList().ForEach(index => zip.CreateEntry($"{index}"));
        fmu.AssertRefuses("65,535 entries");
    }
}
