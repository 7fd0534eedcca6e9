using System;

static class Program
{
    static int Gcd(int a, int b)
    {
        while (b != 0) { int r = a % b; a = b; b = r; }
        return a;
    }

    static bool HasDigit(int n, int digit)
    {
        for (; n > 0; n /= 10)
            if (n % 10 == digit) return true;
        return false;
    }

    static void Main()
    {
        int sum = 0;
        for (int i = 1; i <= 10000000; i++)
        {
            if (HasDigit(i, 7)) sum += Gcd(i, 5040);
            else sum = Math.Max(sum - i % 16, 0);
        }
        Console.WriteLine(sum);
    }
}
