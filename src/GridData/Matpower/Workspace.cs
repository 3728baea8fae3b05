namespace EdpPlatform.GridData.Matpower;

/// <summary>What a name holds: numbers, a string, or neither when it was passed over.</summary>
internal sealed record Variable(int Line, Matrix? Numbers = null, string? Text = null);

/// <summary>The variables of a case by their full names, and which of them the case's function returns.</summary>
internal sealed class Workspace(string fileName)
{
    private static readonly string[] VersionOneFields = ["baseMVA", "bus", "gen", "branch", "areas", "gencost"];
    private readonly Dictionary<string, Variable> variables = new(StringComparer.Ordinal);
    private readonly HashSet<string> structs = new(StringComparer.Ordinal);
    private List<string> outputs = [];

    public string FileName { get; } = fileName;

    /// <summary>The struct that holds the case; null in version 1, where each table is an output.</summary>
    public string? StructName { get; private set; }

    public bool IsBlank => variables.Count == 0;

    public IEnumerable<string> Names => variables.Keys;

    public static bool IsReadField(string field) =>
        field is "version" or "baseMVA" or "bus" or "gen" or "branch" or "gencost" or "dcline" or "storage";

    public void DeclareOutputs(List<string> names)
    {
        outputs = names;
        StructName = names.Count == 1 ? names[0] : null;
    }

    public Variable? Find(string name) => variables.GetValueOrDefault(name);

    public bool IsStruct(string name) => name == StructName || structs.Contains(name);

    public void Set(string name, Variable variable)
    {
        variables[name] = variable;
        variable.Numbers?.IsStored = true;
        var dot = name.IndexOf('.');
        if (dot > 0)
        {
            structs.Add(name[..dot]);
        }
    }

    /// <summary>A script declares no output, so its case is the first struct that is given one of a case's fields.</summary>
    public void NoteField(string structName, string field)
    {
        if (outputs.Count == 0 && StructName is null && (structName == "mpc" || IsReadField(field)))
        {
            StructName = structName;
        }
    }

    /// <summary>What this file calls a field of the case. Version 1 outputs count by position, as in MATPOWER.</summary>
    public string NameOf(string field)
    {
        if (StructName is not null)
        {
            return $"{StructName}.{field}";
        }

        var position = Array.IndexOf(VersionOneFields, field);
        return position >= 0 && position < outputs.Count ? outputs[position] : field;
    }

    public Variable? Field(string field) => Find(NameOf(field));

    /// <summary>Whether the case's function hands a field to its caller.</summary>
    public bool Returns(string field) => outputs.Count <= 1 || outputs.Contains(NameOf(field));
}
