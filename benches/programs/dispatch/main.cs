using System;

abstract class Formula
{
    public abstract int At(int x);
}

sealed class Unknown : Formula
{
    public override int At(int x) => x;
}

sealed class Constant : Formula
{
    readonly int value;

    public Constant(int value) { this.value = value; }

    public override int At(int x) => value;
}

sealed class Tally : Formula
{
    int visits;

    public override int At(int x) => ++visits;
}

abstract class Pair : Formula
{
    protected readonly Formula left, right;

    protected Pair(Formula left, Formula right)
    {
        this.left = left;
        this.right = right;
    }
}

sealed class Sum : Pair
{
    public Sum(Formula left, Formula right) : base(left, right) { }

    public override int At(int x) => left.At(x) + right.At(x);
}

sealed class Product : Pair
{
    public Product(Formula left, Formula right) : base(left, right) { }

    public override int At(int x) => left.At(x) * right.At(x);
}

sealed class Larger : Pair
{
    public Larger(Formula left, Formula right) : base(left, right) { }

    public override int At(int x) => Math.Max(left.At(x), right.At(x));
}

static class Program
{
    static Formula Leaf(int seed)
    {
        switch (seed % 3)
        {
            case 0: return new Unknown();
            case 1: return new Constant(seed);
            default: return new Tally();
        }
    }

    static Formula Grow(int depth, int seed)
    {
        if (depth == 0)
            return Leaf(seed);
        Formula left = Grow(depth - 1, seed * 2), right = Grow(depth - 1, seed * 2 + 1);
        switch (seed % 3)
        {
            case 0: return new Product(left, right);
            case 1: return new Sum(left, right);
            default: return new Larger(left, right);
        }
    }

    static void Main()
    {
        var formula = Grow(6, 1);
        int total = 0;
        for (int x = 0; x < 1500000; x++)
            total += formula.At(x);
        Console.WriteLine(total);
    }
}
