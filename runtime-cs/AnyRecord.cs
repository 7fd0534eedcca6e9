/// <summary>What all records have in common. Optimised programs derive their own.</summary>
public abstract class AnyRecord
{
    protected AnyRecord() { }

    /// <summary>The same fields, in a form that can be searched and listed.</summary>
    public abstract Record toRecord();
}
