using System;

delegate int SelfApplied(SelfApplied self, int n);

static class Program
{
    static object Describe(int n) => n == 0 ? "none" : (object)n;

    static int Gcd(int a, int b)
    {
        while (b != 0)
        {
            int rest = a % b;
            a = b;
            b = rest;
        }
        return a;
    }

    static void Main()
    {
        SelfApplied factorial = (self, k) => k == 0 ? 1 : k * self(self, k - 1);
        int n = int.Parse(Console.ReadLine());
        int modulus = factorial(factorial, 10);
        int total = 0;
        for (int i = 1; i <= n; i++)
            total += Gcd(i, modulus + i % 7);
        Console.WriteLine(Describe(total));
        Console.WriteLine(Describe(Gcd(modulus, 11) - 1));
    }
}
