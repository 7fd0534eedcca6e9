/// <summary>
/// Counts the calls in progress. A real stack overflow kills the process and cannot be caught, so
/// a program stops itself before it gets there.
/// </summary>
public static class CallDepth
{
    /// <summary>The limit on a stack of the size that the program asked for.</summary>
    internal const int Most = 524288;

    /// <summary>How many levels may be in progress. <see cref="Host"/> sets it before the run.</summary>
    public static int limit;

    static int depth;

    /// <summary>Counts a call that is not in tail position as so many levels.</summary>
    public static void enter(int levels, int line, int column)
    {
        if ((depth += levels) > limit) throw Fail.stackOverflow(line, column);
    }

    public static void leave(int levels) { depth -= levels; }
}
