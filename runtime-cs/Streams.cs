using System;

/// <summary>
/// The three standard streams, unbuffered, and in UTF-8.
///
/// They go straight to the system. <see cref="Console"/> is slow to set up, and it hides a closed
/// pipe, so that a program printing for ever into <c>head</c> would never end.
/// </summary>
static class Streams
{
    internal const int In = 0, Out = 1, Error = 2;
    internal const int Done = 0, Failed = -1, Closed = -2;

    internal static bool onUnix() { return Environment.NewLine.Length == 1; }

    internal static bool outputIsTerminal()
    {
        return onUnix() ? UnixStreams.isTerminal(Out) : WindowsStreams.isConsole(Out);
    }

    /// <summary>Writes all the bytes. Gives Done, Closed or Failed.</summary>
    internal static int write(int stream, byte[] bytes, int from, int count)
    {
        return onUnix() ? UnixStreams.write(stream, bytes, from, count) : WindowsStreams.write(stream, bytes, from, count);
    }

    /// <summary>Gives the number of bytes read, which is 0 at the end of the input, or Failed.</summary>
    internal static int read(byte[] bytes, int to, int most)
    {
        return onUnix() ? UnixStreams.read(bytes, to, most) : WindowsStreams.read(bytes, to, most);
    }
}
