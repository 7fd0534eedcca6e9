/// <summary>Integers in decimal, with no allocation and no culture.</summary>
static class IntegerText
{
    internal static int length(int value)
    {
        long magnitude = value < 0 ? -(long)value : value;
        int count = value < 0 ? 2 : 1;
        for (long power = 10; power <= magnitude; power *= 10) count++;
        return count;
    }

    /// <summary>Writes backwards, so that the last digit stands just before <c>end</c>.</summary>
    internal static void write(int value, byte[] target, int end)
    {
        uint rest = (uint)(value < 0 ? -value : value);
        do
        {
            // rest / 10, without the division instruction that Mono would use.
            uint tens = (uint)(rest * 0xCCCCCCCDUL >> 35);
            target[--end] = (byte)('0' + rest - tens * 10);
            rest = tens;
        } while (rest != 0);
        if (value < 0) target[end - 1] = (byte)'-';
    }
}
