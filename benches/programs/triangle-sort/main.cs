using System;

static class Program
{
    const int Count = 30000;

    static void Fill(int[] numbers, ref int seed)
    {
        for (int i = 1; i <= Count; i++)
        {
            seed = seed * 171 % 30269;
            numbers[i] = seed;
        }
    }

    // Element 0 stays 0, which stops the inner loop.
    static void Sort(int[] numbers)
    {
        for (int i = 2; i <= Count; i++)
        {
            int next = numbers[i], j = i - 1;
            for (; numbers[j] > next; j--)
                numbers[j + 1] = numbers[j];
            numbers[j + 1] = next;
        }
    }

    static int Checksum(int[] numbers)
    {
        int sum = 0;
        for (int i = 1; i <= Count; i++)
            sum = (sum * 3 + numbers[i] % 1000) % 9973;
        return sum;
    }

    static void Main()
    {
        var numbers = new int[Count + 1];
        int seed = 1;
        for (int rounds = int.Parse(Console.ReadLine()); rounds > 0; rounds--)
        {
            Fill(numbers, ref seed);
            Sort(numbers);
            Console.WriteLine(Checksum(numbers));
        }
    }
}
