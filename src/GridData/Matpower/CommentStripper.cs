namespace EdpPlatform.GridData.Matpower;

/// <summary>
/// Blanks comments and continuations in place, so that positions keep their lines. Afterwards the only blank is ' ',
/// every string lies between double quotes and holds none, and a single quote is always a transpose.
/// </summary>
internal sealed class CommentStripper(Source source)
{
    private readonly char[] code = source.Code;

    public void Strip()
    {
        var blockDepth = 0;
        var blockStart = 0;
        for (var start = 0; start < code.Length;)
        {
            var length = code.AsSpan(start).IndexOf('\n');
            var end = length < 0 ? code.Length : start + length;
            UnifyBlanks(start, end);
            var line = code.AsSpan(start, end - start).Trim(' ');
            if (line is ['%' or '#', '{'] && blockDepth++ == 0)
            {
                blockStart = start;
            }

            if (blockDepth > 0 || line is ['%' or '#', ..])
            {
                blockDepth -= blockDepth > 0 && line is ['%' or '#', '}'] ? 1 : 0;

                // The line end goes too: a comment line does not break a continued row.
                Blank(start, end + 1);
            }
            else
            {
                StripLine(start, end);
            }

            start = end + 1;
        }

        if (blockDepth > 0)
        {
            throw source.ErrorAt(blockStart, "the block comment opened here is never closed. End it with '%}' on a line of its own.");
        }
    }

    private void UnifyBlanks(int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            if (code[i] is (< ' ' or > '~') and var c && (char.IsWhiteSpace(c) || c is '\u001A' or '\uFEFF' or '\u200B'))
            {
                code[i] = ' ';
            }
        }
    }

    private void StripLine(int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            switch (code[i])
            {
                case '%' or '#':
                    Blank(i, end);
                    return;
                case '.' when source.At(i + 1) == '.' && source.At(i + 2) == '.':
                    Blank(i, end + 1);
                    return;
                case '"':
                case '\'' when !EndsValue(source.At(i - 1)):
                    i = MarkString(i, end);
                    break;
            }
        }
    }

    private static bool EndsValue(char c) => Source.IsNamePart(c) || c is ')' or ']' or '}' or '.' or '\'';

    /// <summary>Gives the position of the closing quote. A quote that is never closed stays, to be refused where it stands.</summary>
    private int MarkString(int open, int lineEnd)
    {
        var quote = code[open];
        code[open] = '"';
        for (var i = open + 1; i < lineEnd; i++)
        {
            if (code[i] == quote && source.At(i + 1) == quote)
            {
                code[i] = code[++i] = '`';
            }
            else if (code[i] == quote)
            {
                code[i] = '"';
                return i;
            }
            else if (code[i] == '"')
            {
                code[i] = '`';
            }
        }

        return lineEnd;
    }

    private void Blank(int start, int end) => code.AsSpan(start, Math.Min(end, code.Length) - start).Fill(' ');
}
