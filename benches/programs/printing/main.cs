using System;
using System.IO;
using System.Text;

static class Program
{
    static void Main()
    {
        int n = int.Parse(Console.ReadLine());
        var encoding = new UTF8Encoding(false);
        using (var output = new StreamWriter(Console.OpenStandardOutput(), encoding, 1 << 16))
        {
            for (int a = 1; a <= n; a++)
            {
                output.Write("Table of ");
                output.WriteLine(a);
                for (int b = 1; b <= n; b++)
                {
                    output.Write(a);
                    output.Write(" x ");
                    output.Write(b);
                    output.Write(" = ");
                    output.WriteLine(a * b);
                }
            }
        }
    }
}
