using System;

static class Program
{
    // C# makes no tail calls, but row 12 nests only a few thousand deep.
    static int Choose(int n, int k, Func<int, int> next)
    {
        if (k == 0 || k == n)
            return next(1);
        return Choose(n - 1, k - 1, left => Choose(n - 1, k, right => next(left + right)));
    }

    static void Main()
    {
        int rounds = int.Parse(Console.ReadLine());
        int total = 0;
        for (int i = 0; i < rounds; i++)
            total = Choose(12, i % 13, ways => total + ways);
        Console.WriteLine(total);
    }
}
