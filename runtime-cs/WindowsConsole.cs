using System;
using System.Runtime.InteropServices;
using System.Text;

/// <summary>
/// Converts between a program's UTF-8 and a Windows console's UTF-16.
///
/// A console takes plain bytes to be in its code page, which is seldom UTF-8, and would garble
/// every accent. Changing the code page is no cure, since the change would outlast the program.
/// </summary>
static unsafe class WindowsConsole
{
    /// <summary>The most characters in one call. Old consoles refuse long writes.</summary>
    const int Batch = 4096;

    /// <summary>Ctrl-Z, with which a user ends the input.</summary>
    const char EndOfInput = '\u001A';

    const int OperationAborted = 995;

    // Each of these remembers half a character until the rest arrives in a later call.
    static readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    static readonly Encoder encoder = Encoding.UTF8.GetEncoder();

    // The extra room is for the half character that the decoder has remembered.
    static readonly char[] characters = new char[Batch + 4];

    internal static int write(IntPtr console, byte[] bytes, int from, int count)
    {
        for (int end = from + count; from < end; from += Batch)
        {
            int length = decoder.GetChars(bytes, from, Math.Min(end - from, Batch), characters, 0);
            fixed (char* first = characters)
                for (int done = 0, written; done < length; done += written)
                    if (!WriteConsoleW(console, first + done, length - done, out written, IntPtr.Zero))
                        return Streams.Failed;
        }
        return Streams.Done;
    }

    internal static int read(IntPtr console, byte[] bytes, int to, int most)
    {
        // A UTF-16 unit takes up to 3 bytes, and the encoder may have remembered one unit.
        int wanted = Math.Min(most / 3 - 1, Batch);
        while (true)
        {
            int length;
            fixed (char* first = characters)
                if (!ReadConsoleW(console, first, wanted, out length, IntPtr.Zero)) return Streams.Failed;
            // Ctrl-C cuts a read short, which is not the end of the input.
            if (length == 0 && Marshal.GetLastWin32Error() == OperationAborted) continue;
            if (length == 0 || characters[0] == EndOfInput) return 0;
            int count = encoder.GetBytes(characters, 0, length, bytes, to, false);
            if (count > 0) return count;
        }
    }

    [DllImport("kernel32", ExactSpelling = true)]
    static extern bool WriteConsoleW(IntPtr console, char* first, int count, out int written, IntPtr reserved);

    [DllImport("kernel32", ExactSpelling = true, SetLastError = true)]
    static extern bool ReadConsoleW(IntPtr console, char* first, int most, out int count, IntPtr control);
}
