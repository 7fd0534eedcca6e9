using System;

/// <summary>A function value: the frame it was made in, and a pointer to its code.</summary>
public sealed class Closure : AnyFunction
{
    readonly object frame;
    readonly IntPtr code;
    int parameters;

    /// <param name="code">A static method <c>object f(object frame)</c>.</param>
    public Closure(object frame, IntPtr code)
    {
        this.frame = frame;
        this.code = code;
    }

    /// <summary>Notes the number of parameters, so that calls can be checked.</summary>
    public Closure taking(int parameters)
    {
        this.parameters = parameters;
        return this;
    }

    /// <summary>The static link for the frames of this function's calls.</summary>
    public object getSF() { return frame; }

    /// <summary>The pointer that <c>calli</c> takes.</summary>
    public IntPtr getFtn() { return code; }

    public override int arity() { return parameters; }
}
