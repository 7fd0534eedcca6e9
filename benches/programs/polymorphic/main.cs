using System;

static class Program
{
    static T Fold<T>(int from, int to, T result, Func<T, int, T> step)
    {
        for (int i = from; i <= to; i++)
            result = step(result, i);
        return result;
    }

    static void Main()
    {
        int n = int.Parse(Console.ReadLine());
        Console.WriteLine(Fold(1, n, 0, (sum, i) => sum + i * i));
        Console.WriteLine((int)(1000000.0 * Fold(1, n, 0.0, (sum, i) => sum + 1.0 / i)));
        bool parity = Fold(1, n, false, (isOdd, i) => i % 3 == 0 ? !isOdd : isOdd);
        Console.WriteLine(parity ? "true" : "false");
        Console.WriteLine(Fold(1, n, "", (text, i) => i % 1000000 == 0 ? text + "#" : text));
    }
}
