/// <summary>
/// Writes a record as <c>{a = 1, b = x}</c>. Records may nest a million deep, so the open ones
/// are kept in a linked stack of these objects and not on the thread's stack.
/// </summary>
sealed class RecordText
{
    readonly Record record;
    readonly RecordText outer;
    int written;

    RecordText(Text text, AnyRecord record, RecordText outer)
    {
        this.record = record.toRecord();
        this.outer = outer;
        text.appendString("{");
    }

    internal static Text append(Text text, AnyRecord record)
    {
        var open = new RecordText(text, record, null);
        while (open != null) open = open.step(text);
        return text;
    }

    /// <summary>Writes one field or the closing brace, and gives the record to go on with.</summary>
    RecordText step(Text text)
    {
        if (written == record.names.Length)
        {
            text.appendString("}");
            return outer;
        }
        if (written > 0) text.appendString(", ");
        text.appendString(record.names[written]).appendString(" = ");
        object value = record.values[written++];
        if (value is AnyRecord) return new RecordText(text, (AnyRecord)value, this);
        text.append(value);
        return this;
    }
}
