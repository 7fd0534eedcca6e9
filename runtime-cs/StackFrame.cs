using System;

/// <summary>
/// The variables of one call. Slot 0 is the static link, then come the arguments from 1, then the
/// locals. Frames live on the heap, so a closure may keep one after its call has returned.
/// </summary>
public sealed class StackFrame
{
    // Most frames are small: with their slots in fields, a call allocates one object and no array.
    const int Inline = 4;

    object link, first, second, third;
    object[] rest;
    int declared;

    public StackFrame(object staticLink) { link = staticLink; }

    /// <summary>Makes room for the arguments. The caller does this.</summary>
    public void initArgs(int count) { declare(count); }

    /// <summary>Makes room for the locals. The callee does this.</summary>
    public void initLocals(int count) { declare(count); }

    /// <summary>The value in a slot, or null if none has been set.</summary>
    public object get(int slot)
    {
        if (slot == 0) return link;
        if (slot == 1) return first;
        if (slot == 2) return second;
        if (slot == 3) return third;
        return hasRoomFor(slot) ? rest[slot - Inline] : null;
    }

    public void set(int slot, object value)
    {
        if (slot == 1) first = value;
        else if (slot == 2) second = value;
        else if (slot == 3) third = value;
        else if (slot == 0) link = value;
        else
        {
            if (!hasRoomFor(slot)) growTo(2 * slot);
            rest[slot - Inline] = value;
        }
    }

    void declare(int count)
    {
        declared += count;
        if (declared >= Inline && !hasRoomFor(declared)) growTo(declared);
    }

    bool hasRoomFor(int slot) { return rest != null && slot - Inline < rest.Length; }

    void growTo(int lastSlot)
    {
        var larger = new object[lastSlot - Inline + 1];
        if (rest != null) Array.Copy(rest, larger, rest.Length);
        rest = larger;
    }
}
