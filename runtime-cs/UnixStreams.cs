using System;
using System.Runtime.InteropServices;
using System.Threading;

/// <summary><see cref="Streams"/> on Unix, through the C library.</summary>
static class UnixStreams
{
    // Values of errno. The last differs between Linux and the BSDs, macOS among them.
    const int Interrupted = 4, BrokenPipe = 32, LinuxWouldBlock = 11, BsdWouldBlock = 35;

    internal static bool isTerminal(int stream) { return isatty(stream) == 1; }

    internal static int write(int stream, byte[] bytes, int from, int count)
    {
        for (int end = from + count; from < end;)
        {
            int written = (int)write(stream, ref bytes[from], (IntPtr)(end - from));
            if (written >= 0) from += written;
            else
            {
                int errno = Marshal.GetLastWin32Error();
                if (!waitToRetry(errno)) return errno == BrokenPipe ? Streams.Closed : Streams.Failed;
            }
        }
        return Streams.Done;
    }

    internal static int read(byte[] bytes, int to, int most)
    {
        while (true)
        {
            int count = (int)read(Streams.In, ref bytes[to], (IntPtr)most);
            if (count >= 0) return count;
            if (!waitToRetry(Marshal.GetLastWin32Error())) return Streams.Failed;
        }
    }

    static bool waitToRetry(int errno)
    {
        bool wouldBlock = errno == LinuxWouldBlock || errno == BsdWouldBlock;
        if (wouldBlock) Thread.Sleep(1);
        return wouldBlock || errno == Interrupted;
    }

    [DllImport("libc", SetLastError = true)]
    static extern IntPtr write(int descriptor, ref byte first, IntPtr count);

    [DllImport("libc", SetLastError = true)]
    static extern IntPtr read(int descriptor, ref byte first, IntPtr count);

    [DllImport("libc")]
    static extern int isatty(int descriptor);
}
