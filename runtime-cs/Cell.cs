/// <summary>A mutable place for any value.</summary>
public sealed class Cell : AnyCell
{
    internal object content;

    public Cell(object content) { this.content = content; }
}
