/// <summary>
/// The baseline: a frame written the plain way, as in the lecture. Each call allocates the frame,
/// an array for its arguments and an array for its locals.
/// </summary>
public sealed class StackFrame
{
    object link;
    object[] args;
    object[] locals;

    public StackFrame(object staticLink) { link = staticLink; }

    public void initArgs(int count) { args = new object[count]; }

    public void initLocals(int count) { locals = new object[count]; }

    public object get(int slot)
    {
        if (slot == 0) return link;
        int arguments = args == null ? 0 : args.Length;
        return slot <= arguments ? args[slot - 1] : locals[slot - arguments - 1];
    }

    public void set(int slot, object value)
    {
        int arguments = args == null ? 0 : args.Length;
        if (slot == 0) link = value;
        else if (slot <= arguments) args[slot - 1] = value;
        else locals[slot - arguments - 1] = value;
    }
}
