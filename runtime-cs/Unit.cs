/// <summary>The kind of <c>()</c>.</summary>
public sealed class Unit
{
    public static readonly object value = new Unit();

    Unit() { }
}
