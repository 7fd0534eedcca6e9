using System;

static class Program
{
    static int Female(int n)
    {
        return n == 0 ? 1 : n - Male(Female(n - 1));
    }

    static int Male(int n)
    {
        return n == 0 ? 0 : n - Female(Male(n - 1));
    }

    static void Main()
    {
        int found = 0;
        for (int n = int.Parse(Console.ReadLine()); n >= 0; n--)
            if (Female(n) != Male(n))
                found++;
        Console.WriteLine(found);
    }
}
