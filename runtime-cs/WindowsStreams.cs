using System;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

/// <summary>
/// <see cref="Streams"/> on Windows. A file or a pipe carries the bytes as they are, and a console
/// is left to <see cref="WindowsConsole"/>.
/// </summary>
static class WindowsStreams
{
    // Windows' error codes.
    const int InvalidHandle = 6, BrokenPipe = 109, PipeIsClosing = 232, PipeNotConnected = 233;

    // Inlined, this would make Mono on Unix search for kernel32 at the start of every program.
    [MethodImpl(MethodImplOptions.NoInlining)]
    internal static bool isConsole(int stream)
    {
        int mode;
        return GetConsoleMode(handle(stream), out mode);
    }

    internal static int write(int stream, byte[] bytes, int from, int count)
    {
        if (isConsole(stream)) return WindowsConsole.write(handle(stream), bytes, from, count);
        for (int end = from + count, written; from < end; from += written)
            if (!WriteFile(handle(stream), ref bytes[from], end - from, out written, IntPtr.Zero))
                return isOtherEndGone() ? Streams.Closed : Streams.Failed;
        return Streams.Done;
    }

    internal static int read(byte[] bytes, int to, int most)
    {
        if (isConsole(Streams.In)) return WindowsConsole.read(handle(Streams.In), bytes, to, most);
        int count;
        if (ReadFile(handle(Streams.In), ref bytes[to], most, out count, IntPtr.Zero)) return count;
        return isOtherEndGone() ? 0 : Streams.Failed;
    }

    /// <summary>Whether the last call failed because a pipe was closed, or the stream was never open.</summary>
    static bool isOtherEndGone()
    {
        int error = Marshal.GetLastWin32Error();
        return error == BrokenPipe || error == PipeIsClosing || error == PipeNotConnected || error == InvalidHandle;
    }

    // Windows numbers the three streams -10, -11 and -12.
    static IntPtr handle(int stream) { return GetStdHandle(-10 - stream); }

    [DllImport("kernel32")]
    static extern IntPtr GetStdHandle(int number);

    [DllImport("kernel32")]
    static extern bool GetConsoleMode(IntPtr handle, out int mode);

    [DllImport("kernel32", SetLastError = true)]
    static extern bool WriteFile(IntPtr handle, ref byte first, int count, out int written, IntPtr overlapped);

    [DllImport("kernel32", SetLastError = true)]
    static extern bool ReadFile(IntPtr handle, ref byte first, int most, out int count, IntPtr overlapped);
}
