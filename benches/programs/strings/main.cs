using System;
using System.Text;

static class Program
{
    static string Binary(int n)
    {
        var text = new StringBuilder();
        int weight = 1;
        while (weight <= n / 2)
            weight *= 2;
        for (; weight > 0; weight /= 2)
            text.Append(n / weight % 2 == 0 ? '0' : '1');
        return text.ToString();
    }

    static string Backwards(int n)
    {
        var text = new StringBuilder();
        for (int rest = n; rest > 0; rest /= 2)
            text.Append(rest % 2 == 0 ? '0' : '1');
        return text.ToString();
    }

    static void Main()
    {
        int limit = int.Parse(Console.ReadLine());
        var report = new StringBuilder();
        for (int i = 1; i <= limit; i++)
        {
            string text = Binary(i);
            if (text == Backwards(i))
                report.Append(i).Append(" is ").Append(text).Append('\n');
        }
        Console.Write(report);
    }
}
