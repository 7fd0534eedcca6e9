using System;
using System.Threading;

/// <summary>Starts and ends a program.</summary>
public static class Host
{
    const int SmallestStack = 1 << 18;

    static ThreadStart program;

    /// <summary>Runs a program, and flushes its output.</summary>
    /// <param name="source">The file name that run-time errors give.</param>
    /// <param name="stackBytes">The stack it needs, or 0 if the current one will do.</param>
    public static void run(string source, ThreadStart main, int stackBytes)
    {
        Fail.source = source;
        Output.mayWait = !Streams.outputIsTerminal();
        CallDepth.limit = CallDepth.Most;
        program = main;
        if (stackBytes == 0) runProgram();
        else runOnThread(stackBytes);
    }

    static void runProgram()
    {
        try { program(); }
        catch (OutOfMemoryException) { throw Fail.anywhere("out of memory"); }
        finally { Output.flush(); }
    }

    // Only a new thread can have a stack of a chosen size. Where the system refuses that much,
    // half the stack still holds half the calls.
    static void runOnThread(int stackBytes)
    {
        while (true)
        {
            var thread = new Thread(runProgram, stackBytes);
            if (tryStart(thread))
            {
                thread.Join();
                return;
            }
            if (stackBytes <= SmallestStack) throw Fail.anywhere("out of memory");
            stackBytes /= 2;
            CallDepth.limit /= 2;
        }
    }

    static bool tryStart(Thread thread)
    {
        // Mono and .NET report the refusal with different exceptions.
        try { thread.Start(); }
        catch (SystemException) { return false; }
        return true;
    }
}
