using System;

static class Program
{
    static int Survivor(int people, int step)
    {
        return people == 1 ? 0 : (Survivor(people - 1, step) + step) % people;
    }

    static void Main()
    {
        int steps = int.Parse(Console.ReadLine());
        int total = 0;
        for (int step = 1; step <= steps; step++)
            total += Survivor(20000, step);
        Console.WriteLine(total);
    }
}
