/// <summary>What all functions have in common. Optimised programs derive their own.</summary>
public abstract class AnyFunction
{
    protected AnyFunction() { }

    /// <summary>The number of parameters.</summary>
    public abstract int arity();
}
