using System;

static class Program
{
    static bool IsInside(double re, double im)
    {
        double x = 0.0, y = 0.0;
        int turns = 0;
        while (turns < 200 && x * x + y * y <= 4.0)
        {
            double next = x * x - y * y + re;
            y = 2.0 * x * y + im;
            x = next;
            turns++;
        }
        return turns == 200;
    }

    static void Main()
    {
        int size = int.Parse(Console.ReadLine());
        int inside = 0;
        for (int row = 0; row < size; row++)
            for (int column = 0; column < size; column++)
                if (IsInside(3.0 * column / size - 2.0, 3.0 * row / size - 1.5))
                    inside++;
        Console.WriteLine(inside);
    }
}
