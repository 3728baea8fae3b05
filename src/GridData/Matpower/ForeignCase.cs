using System.Text;
using System.Text.RegularExpressions;

namespace EdpPlatform.GridData.Matpower;

/// <summary>Recognises the other forms in which grids are passed around, so as to say how to convert them.</summary>
internal static partial class ForeignCase
{
    /// <summary>Enough to get past a licence at the top of a file.</summary>
    private const int BytesSearched = 16 * 1024;

    /// <summary>Refuses a file that is a grid, but not in a form that is read.</summary>
    public static void Refuse(InputFile file)
    {
        ForeignJson.Refuse(file);
        var opening = Encoding.Latin1.GetString(file.Bytes[..Math.Min(file.Bytes.Count, BytesSearched)]);
        var extension = Path.GetExtension(file.Path).ToUpperInvariant();
        var name = Path.GetFileNameWithoutExtension(file.Path);
        var isJson = opening.AsSpan().TrimStart() is ['{' or '/', ..];
        if (!isJson && (MatFile().IsMatch(opening) || (extension == ".MAT" && !Matpower().IsMatch(opening))))
        {
            throw new InputException(
                $"{file.Path}: this is a MATLAB data file, and cases are read from .m files. "
                + $"Convert it in MATLAB or Octave with MATPOWER: savecase('{name}.m', loadcase('{name}.mat'))");
        }

        if (!isJson && (extension == ".PY" || Pypower().IsMatch(opening)))
        {
            throw new InputException(
                $"{file.Path}: this is a PYPOWER case, and cases are read from MATPOWER's .m files. "
                + $"In Python, run savecase('{name}.mat', loadcase('{name}.py')) from pypower.api. "
                + $"Then, in MATLAB or Octave with MATPOWER: savecase('{name}.m', loadcase('{name}.mat'))");
        }

        if (!isJson && extension == ".RAW" && !Matpower().IsMatch(opening))
        {
            throw new InputException(
                $"{file.Path}: this is a PSS/E case, and cases are read from MATPOWER's .m files. "
                + $"Convert it in MATLAB or Octave with MATPOWER: savecase('{name}.m', psse2mpc('{name}.raw'))");
        }
    }

    /// <summary>Whether a text that is not named as a case begins as one.</summary>
    public static bool SeemsMatpower(string text) => Matpower().IsMatch(text.AsSpan(0, Math.Min(text.Length, BytesSearched)));

    [GeneratedRegex(@"\AMATLAB [0-9.]+ MAT-file|\A# Created by Octave")]
    private static partial Regex MatFile();

    [GeneratedRegex(@"^\s*ppc\s*(=\s*\{|\[['""])", RegexOptions.Multiline)]
    private static partial Regex Pypower();

    [GeneratedRegex(@"^\s*(function\s+(\w+|\[[\w, ]+\])\s*=|mpc\.\w+\s*=)", RegexOptions.Multiline)]
    private static partial Regex Matpower();
}
