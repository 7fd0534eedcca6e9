using System;
using System.Linq;
using System.Reflection;

/// <summary>Uses Runtime.dll as programs do, for tests.rs. The argument names the method to run.</summary>
static class Probe
{
    static void Main(string[] arguments)
    {
        var method = typeof(Probe).GetMethod(arguments[0]);
        var main = (System.Threading.ThreadStart)Delegate.CreateDelegate(typeof(System.Threading.ThreadStart), method);
        Host.run("probe.calcf", main, 1 << 28);
    }

    public static void members()
    {
        const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic
            | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        foreach (Type type in typeof(Host).Assembly.GetExportedTypes())
        {
            foreach (FieldInfo field in type.GetFields())
                show(field.IsStatic, field.FieldType, type, field.Name);
            foreach (MethodBase member in type.GetMembers(Declared).OfType<MethodBase>())
            {
                var method = member as MethodInfo;
                bool overrides = method != null && method.GetBaseDefinition().DeclaringType != type;
                if (overrides || !(member.IsPublic || member.IsFamily)) continue;
                string parameters = string.Join(", ", member.GetParameters().Select(p => p.ParameterType));
                show(member.IsStatic, method?.ReturnType ?? typeof(void), type, member.Name + "(" + parameters + ")");
            }
        }
    }

    static void show(bool isStatic, Type result, Type owner, string member)
    {
        Output.println((isStatic ? "static " : "") + result + " " + owner + "::" + member);
    }

    /// <summary>Each float comes as the two halves of its bits, after their count.</summary>
    public static void floats()
    {
        for (int count = Input.readInt(1, 1); count > 0; count--)
        {
            long bits = (long)Input.readInt(1, 1) << 32 | (uint)Input.readInt(1, 1);
            Output.println(BitConverter.Int64BitsToDouble(bits));
        }
    }

    public static void echo()
    {
        while (true) Output.println(Input.readInt(3, 4));
    }

    public static void endless()
    {
        while (true) Output.println("yes");
    }

    /// <summary>Joins texts at random, beside plain strings, and counts those that end up unequal.</summary>
    public static void texts()
    {
        string[] literals = { "", "a", "é\U0001F600", new string('x', 200) };
        var random = new Random(1);
        var plain = Enumerable.Repeat("", 8).ToArray();
        var shared = plain.Select(Text.of).ToArray();
        int wrong = 0;
        for (int turn = 0; turn < 20000; turn++)
        {
            int to = random.Next(8), a = random.Next(2) == 0 ? to : random.Next(8), b = random.Next(8);
            string literal = literals[random.Next(literals.Length)];
            int number = random.Next(int.MinValue, int.MaxValue) >> random.Next(32);
            switch (plain[a].Length + plain[b].Length > 3000 ? 0 : random.Next(1, 5))
            {
                case 0: plain[to] = literal; shared[to] = Text.of(literal); break;
                case 1: plain[to] = plain[a] + literal; shared[to] = shared[a].copy().append((object)literal); break;
                case 2: plain[to] = literal + plain[a]; shared[to] = Text.of(literal).append(shared[a]); break;
                case 3: plain[to] = plain[a] + number; shared[to] = shared[a].copy().append(number); break;
                case 4: plain[to] = plain[a] + plain[b]; shared[to] = shared[a].copy().append(shared[b]); break;
            }
            if (shared[b].ToString() != plain[b] || shared[a].sameAs(shared[b]) != (plain[a] == plain[b])) wrong++;
        }
        Output.println(wrong);
    }

    /// <summary>Would copy a terabyte if either end did not grow in place.</summary>
    public static void brackets()
    {
        Text text = Text.of("x"), open = Text.of("("), close = Text.of(")");
        for (int i = 0; i < 1000000; i++) text = open.copy().append(text).append(close);
        Output.write(text);
    }

    public static void deepRecord()
    {
        object list = Unit.value;
        for (int i = 0; i < 1000000; i++) list = new Record(new[] { "a" }, new[] { list });
        Output.write(list);
    }

    sealed class IntCell : AnyCell { }

    sealed class Unary : AnyFunction
    {
        public override int arity() { return 1; }
    }

    sealed class Pair : AnyRecord
    {
        public override Record toRecord()
        {
            return new Record(new[] { "a", "\U00010400" }, new object[] { new IntCell(), new Unary() });
        }
    }

    public static void derived()
    {
        var other = new Record(new[] { "a", "\uFF41" }, new object[] { 1, Text.of("t") });
        Output.println(Operators.addAsText(other, new Pair(), 1, 1));
        Output.println(Operators.field(new Pair(), "\U00010400", 1, 1));
        Output.println(Operators.equal(Operators.addAsText(1.5, "é", 1, 1), "1.5é", 1, 1));
        Output.println(Operators.equal(new IntCell(), new Cell(0), 1, 1));
        Operators.expectFunction(new Unary(), 2, 5, 6);
    }

    public static void frames()
    {
        for (int inits = 0; inits < 4; inits++)
        {
            var frame = new StackFrame("link");
            if ((inits & 1) != 0) frame.initArgs(5);
            for (int slot = 1; slot <= 5; slot++) frame.set(slot, slot);
            if ((inits & 2) != 0) frame.initLocals(4);
            for (int slot = 6; slot <= 8; slot++) frame.set(slot, slot);
            for (int slot = 0; slot <= 9; slot++) Output.print(frame.get(slot) ?? "-");
            Output.endLine();
        }
    }

    public static void overflow()
    {
        Output.println(CallDepth.limit);
        descend(1);
    }

    static void descend(int depth)
    {
        if (depth > CallDepth.limit) Output.println(depth);
        CallDepth.enter(1, 7, 8);
        descend(depth + 1);
        CallDepth.leave(1);
    }

    public static void exhaust()
    {
        Output.print("so far");
        Output.print(new long[int.MaxValue, int.MaxValue >> 8].Length);
    }
}
