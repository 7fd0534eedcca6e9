// Module $N: an order book, priced with the help of modules $A and $B.
static class M$N {
    public static int Scale(int x, int y) { return (x * $K + y + $N) % 10007; }
    public static int Clamp(int x, int low, int high) {
        return x < low ? low : x > high ? high : x;
    }
    class Order { public int Count, Price; }
    static Order NewOrder(int count, int price) {
        return new Order { Count = M$A.Clamp(count, 1, $K), Price = M$B.Scale(price, count) };
    }
    static int Cost(Order order) { return order.Count * order.Price % 9973; }
    class Tally {
        int sum;
        public Tally(int start) { sum = start; }
        public void Add(int amount) { sum = Scale(sum, amount); }
        public int Total() { return sum; }
    }
    public static int Repeat(System.Func<int, int> step, int times, int start) {
        int value = start;
        for (int turn = 0; turn < times; turn++) {
            value = step(value);
        }
        return value;
    }
    public static int Digits(int n, int radix) {
        return n < radix ? n : n % radix + Digits(n / radix, radix);
    }
    static int Rise(int n, int sum) { return n <= 0 ? sum : Fall(n - 1, M$A.Scale(sum, n)); }
    static int Fall(int n, int sum) { return n <= 0 ? sum + $K : Rise(n / 2, sum + n); }
    static string Grade(int score) {
        return score % 3 == 0 && score > $K ? "high " + score : "low";
    }
    public static int Run(int seed) {
        var book = new Tally(seed);
        for (int day = 0; day < seed % 5 + 2; day++) {
            var order = NewOrder(seed + day, M$B.Digits(seed + $N, 7));
            book.Add(Cost(order));
            book.Add(M$A.Repeat(x => Scale(x, order.Price), order.Count, day));
        }
        System.Console.WriteLine(Grade(book.Total()));
        return Rise(Clamp(book.Total(), 3, 90), Digits(book.Total(), 10)) + Repeat(x => x + $K, seed % 4, 0);
    }
}
