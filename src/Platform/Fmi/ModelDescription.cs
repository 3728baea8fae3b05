using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace EdpPlatform.Platform.Fmi;

/// <summary>What a co-simulation needs of an FMU's modelDescription.xml, in the same terms for FMI 2 and 3.</summary>
internal sealed class ModelDescription
{
    private const string FileName = "modelDescription.xml";

    /// <summary>Room for some 300,000 variables.</summary>
    private const int MostBytes = 64 * 1024 * 1024;

    private readonly Dictionary<string, string?> _unitOfType = [];

    /// <exception cref="PlantException">It is damaged, or describes no FMU for co-simulation.</exception>
    public ModelDescription(FmuArchive archive)
    {
        var root = Parse(archive);
        var version = Required(root, "fmiVersion");
        Version = version switch
        {
            ['2', '.', ..] => 2,

            // Drafts such as 3.0-beta.1 gave the same functions other arguments.
            ['3', '.', ..] when !version.Contains('-', StringComparison.Ordinal) => 3,
            _ => throw new PlantException($"it is of FMI {version}, and edp takes FMI 2 and 3. Export it as 2.0 or 3.0."),
        };
        var coSimulation = root.Element("CoSimulation") ?? throw new PlantException(
            "it is not for co-simulation, and edp has no integrator for model exchange. Export it for co-simulation.");
        Token = Required(root, Version == 2 ? "guid" : "instantiationToken");
        ModelIdentifier = Required(coSimulation, "modelIdentifier");
        IsOncePerProcess = Optional(coSimulation, "canBeInstantiatedOnlyOncePerProcess") is "true" or "1";
        FixedStepSeconds = Seconds(coSimulation, "fixedInternalStepSize");
        DefaultStepSeconds = Seconds(root.Element("DefaultExperiment"), "stepSize");
        LogCategories = [.. root.Elements("LogCategories").Elements().Select(category => Required(category, "name"))];
        foreach (var type in root.Elements("TypeDefinitions").Elements())
        {
            _unitOfType[Required(type, "name")] = Optional(TypeOf(type), "unit");
        }

        foreach (var element in root.Elements("ModelVariables").Elements())
        {
            var variable = ReadVariable(element);
            foreach (var named in element.Elements("Alias").Prepend(element))
            {
                Variables[Required(named, "name")] = variable;
            }
        }
    }

    /// <summary>2 or 3.</summary>
    public int Version { get; }

    /// <summary>What the library checks, to know that this description is its own.</summary>
    public string Token { get; }

    public string ModelIdentifier { get; }

    public bool IsOncePerProcess { get; }

    public double? FixedStepSeconds { get; }

    public double? DefaultStepSeconds { get; }

    public IReadOnlyList<string> LogCategories { get; }

    /// <summary>By name and by alias.</summary>
    public Dictionary<string, FmuVariable> Variables { get; } = [];

    private static XElement Parse(FmuArchive archive)
    {
        try
        {
            using var content = archive.Read(FileName, MostBytes);
            using var reader = XmlReader.Create(content, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw Damaged(error.LineNumber > 0 ? $"is not well-formed XML at line {error.LineNumber}" : "is empty, or has a DTD");
        }
    }

    private static PlantException Damaged(string fault) => new($"its {FileName} {fault}. Export it again.");

    private static string? Optional(XElement? element, string attribute) => element?.Attribute(attribute)?.Value;

    private static string Required(XElement element, string attribute) =>
        Optional(element, attribute) ?? throw Damaged($"has a <{element.Name}> with no '{attribute}'");

    /// <summary>Some exporters write a step of zero for none.</summary>
    private static double? Seconds(XElement? element, string attribute) =>
        double.TryParse(Optional(element, attribute), CultureInfo.InvariantCulture, out var seconds) && seconds > 0
            ? Figures.Finite(seconds)
            : null;

    /// <summary>FMI 2 gives the type in a child element. In FMI 3 the element is named for it.</summary>
    private XElement TypeOf(XElement element) => Version == 2 ? element.Elements().FirstOrDefault() ?? element : element;

    private FmuVariable ReadVariable(XElement element)
    {
        var name = Required(element, "name");
        var type = TypeOf(element);
        if (!uint.TryParse(Required(element, "valueReference"), CultureInfo.InvariantCulture, out var reference))
        {
            throw Damaged($"gives '{name}' a valueReference that is no whole number");
        }

        var causality = Optional(element, "causality") ?? "local";
        var isFixed = Optional(element, "variability") == "constant" || causality == "structuralParameter";
        return new FmuVariable(name, reference, type.Name.LocalName, causality)
        {
            Unit = Optional(type, "unit") ?? _unitOfType.GetValueOrDefault(Optional(type, "declaredType") ?? "") ?? "",
            IsArray = element.Element("Dimension") is not null,
            TakesStartValue = Optional(type, "start") is not null && !isFixed,
        };
    }
}

/// <summary>One variable of an FMU.</summary>
/// <param name="Name">Its own name, and not an alias.</param>
/// <param name="Reference">What the library knows it by. In FMI 2, each type has numbers of its own.</param>
/// <param name="Type">Such as Real or Float32. It is also the end of the names of the functions that get and set it.</param>
/// <param name="Causality">Such as input, output or parameter.</param>
internal sealed record FmuVariable(string Name, uint Reference, string Type, string Causality)
{
    /// <summary>Empty when it declares none.</summary>
    public required string Unit { get; init; }

    public required bool IsArray { get; init; }

    public required bool TakesStartValue { get; init; }

    public bool IsInput => Causality == "input";

    public bool IsReal => Type is "Real" or "Float64" or "Float32";

    public bool IsWhole => Type is "Integer" or "Int32";

    public bool IsBoolean => Type is "Boolean";
}
