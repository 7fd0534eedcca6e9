using System;

interface IAccount
{
    int Balance { get; }
    void Deposit(int amount);
    bool Withdraw(int amount);
}

sealed class Plain : IAccount
{
    int money;

    public Plain(int opening) { money = opening; }

    public int Balance => money;

    public void Deposit(int amount) { money += amount; }

    public bool Withdraw(int amount)
    {
        if (amount > money)
            return false;
        money -= amount;
        return true;
    }
}

sealed class Charging : IAccount
{
    readonly IAccount account;
    readonly int fee;

    public Charging(IAccount account, int fee)
    {
        this.account = account;
        this.fee = fee;
    }

    public int Balance => account.Balance;

    public void Deposit(int amount) => account.Deposit(amount);

    public bool Withdraw(int amount) => account.Withdraw(amount + fee);
}

sealed class Dice
{
    int state;

    public Dice(int seed) { state = seed; }

    public int Roll(int sides)
    {
        state = (state * 75 + 74) % 65537;
        return state % sides;
    }
}

static class Program
{
    static int Transfer(IAccount from, IAccount to, int amount)
    {
        if (!from.Withdraw(amount))
            return 0;
        to.Deposit(amount);
        return 1;
    }

    static void Main()
    {
        int days = int.Parse(Console.ReadLine());
        var random = new Dice(1);
        var shop = new Plain(1000);
        int done = 0;
        for (int day = 0; day < days; day++)
        {
            var customer = day % 4 == 0 ? new Charging(new Plain(200), 2) : (IAccount)new Plain(100);
            for (int visit = 0; visit < 10; visit++)
            {
                done += Transfer(customer, shop, random.Roll(50));
                done += Transfer(shop, customer, random.Roll(30));
            }
        }
        Console.WriteLine(done);
        Console.WriteLine(shop.Balance);
    }
}
