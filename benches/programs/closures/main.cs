using System;

static class Program
{
    static Func<int, int> Adder(int k) => x => x + k;

    static Func<int, int> Scaler(int k) => x => x * k;

    static Func<A, C> Compose<A, B, C>(Func<B, C> f, Func<A, B> g) => x => f(g(x));

    static void Main()
    {
        int n = int.Parse(Console.ReadLine());
        int value = 1;
        for (int i = 0; i < n; i++)
        {
            var first = i % 3 == 0 ? Scaler(2 * i + 1) : Adder(i);
            var both = Compose(Adder(7), first);
            value = both(both(value));
        }
        Console.WriteLine(value);
    }
}
