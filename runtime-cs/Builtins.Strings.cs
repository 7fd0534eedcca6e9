using System;

// Positions count UTF-16 units.
public static partial class Builtins
{
    // The last text that was decoded, since a loop over a string asks for it at each turn.
    static Text decodedText;
    static string decoded;

    public static int length(object text, int line, int column) { return units(text).Length; }

    public static string substring(object text, int from, int to, int line, int column)
    {
        string whole = units(text);
        within(from, 0, whole.Length, "bad start of a substring", line, column);
        within(to, from, whole.Length, "bad end of a substring", line, column);
        if (from == to) return "";
        char[] part = whole.ToCharArray(from, to - from);
        if (char.IsLowSurrogate(part[0])) part[0] = '\uFFFD';
        if (char.IsHighSurrogate(part[part.Length - 1])) part[part.Length - 1] = '\uFFFD';
        return new string(part);
    }

    public static int indexOf(object text, object part, int line, int column)
    {
        return units(text).IndexOf(part.ToString(), StringComparison.Ordinal);
    }

    public static int parseInt(object text, int line, int column)
    {
        string written = text.ToString();
        bool negative = written.Length > 0 && written[0] == '-';
        int first = negative || written.Length > 0 && written[0] == '+' ? 1 : 0;
        long size = 0, most = negative ? -(long)int.MinValue : int.MaxValue;
        bool valid = first < written.Length;
        for (int i = first; valid && i < written.Length; i++)
        {
            size = size * 10 + (written[i] - '0');
            valid = written[i] >= '0' && written[i] <= '9' && size <= most;
        }
        if (!valid) throw Fail.at(line, column, "not a 32-bit integer: \"" + written + "\"");
        return (int)(negative ? -size : size);
    }

    static string units(object value)
    {
        var text = value as Text;
        if (text == null) return (string)value;
        Text last = decodedText;
        if (last == null || last.buffer != text.buffer || last.start != text.start || last.end != text.end)
        {
            decodedText = text.copy();
            decoded = text.ToString();
        }
        return decoded;
    }
}
