using System;

static class Program
{
    static void Main()
    {
        int n = int.Parse(Console.ReadLine());
        int found = 0, perimeters = 0;
        for (int a = 1; a <= n; a++)
            for (int b = a; b <= n; b++)
                for (int c = b; c <= n; c++)
                    if (a * a + b * b == c * c)
                    {
                        found++;
                        perimeters += a + b + c;
                    }
        Console.WriteLine(found);
        Console.WriteLine(perimeters);
    }
}
