using System;

delegate Func<int, int> Numeral(Func<int, int> f);

static class Program
{
    static readonly Numeral Zero = f => x => x;

    static Numeral Succ(Numeral n) => f => x => f(n(f)(x));

    static Numeral Plus(Numeral m, Numeral n) => f => x => m(f)(n(f)(x));

    static Numeral Times(Numeral m, Numeral n) => f => m(n(f));

    static int Decode(Numeral n) => n(x => x + 1)(0);

    static Numeral Encode(int k) => k == 0 ? Zero : Succ(Encode(k - 1));

    static void Main()
    {
        Numeral n = Encode(int.Parse(Console.ReadLine()));
        Numeral square = Times(n, n);
        Console.WriteLine(Decode(Plus(Times(square, n), square)));
    }
}
