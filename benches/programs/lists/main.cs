using System;

// The empty list is null.
sealed class Node<T>
{
    public readonly T Head;
    public readonly Node<T> Tail;

    public Node(T head, Node<T> tail)
    {
        Head = head;
        Tail = tail;
    }
}

static class Program
{
    static Node<int> Range(int from, int to)
    {
        return from > to ? null : new Node<int>(from, Range(from + 1, to));
    }

    static Node<B> Map<A, B>(Func<A, B> f, Node<A> list)
    {
        return list == null ? null : new Node<B>(f(list.Head), Map(f, list.Tail));
    }

    static Node<T> Filter<T>(Func<T, bool> keep, Node<T> list)
    {
        while (list != null && !keep(list.Head))
            list = list.Tail;
        return list == null ? null : new Node<T>(list.Head, Filter(keep, list.Tail));
    }

    static int Sum(Node<int> list, int total)
    {
        for (; list != null; list = list.Tail)
            total += list.Head;
        return total;
    }

    static void Main()
    {
        int rounds = int.Parse(Console.ReadLine());
        int total = 0;
        for (int i = 0; i < rounds; i++)
        {
            var kept = Filter(x => x % 3 != 0, Range(i, i + 999));
            total = Sum(Map(x => x * x, kept), total);
        }
        Console.WriteLine(total);
    }
}
