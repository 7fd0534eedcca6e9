using System;
using System.Collections.Generic;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Threading;

// The builtins that reach .NET's own classes, by reflection. The arguments of a call come as a
// record, or as unit if there are none.
public static partial class Builtins
{
    const BindingFlags OfClass = BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy;
    const BindingFlags OfInstance = BindingFlags.Public | BindingFlags.Instance;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static object findClass(object query, int line, int column)
    {
        // A program's output must not depend on the user's locale.
        Thread.CurrentThread.CurrentCulture = CultureInfo.InvariantCulture;
        string names = query.ToString();
        if (names.EndsWith(".*", StringComparison.Ordinal))
        {
            if (ForeignClasses.hasNamespace(names.Substring(0, names.Length - 2))) return Unit.value;
            throw Fail.at(line, column, "unknown import: .NET has no classes in `" + names + "`");
        }
        Type found = ForeignClasses.find(names.Split(new[] { ' ' }));
        if (found != null) return new Foreign(found);
        throw Fail.at(line, column, "unknown import: .NET has no class `" + names.Replace(" ", "` or `") + "`");
    }

    public static object construct(object type, object arguments, int line, int column)
    {
        var owner = (Type)Foreign.unwrap(type);
        object[] values = Foreign.arguments(arguments);
        return guarded(line, column, () =>
        {
            if (owner.IsValueType && values.Length == 0) return Activator.CreateInstance(owner);
            Overload chosen = Overload.choose(owner.GetConstructors(), values);
            if (chosen != null) return ((ConstructorInfo)chosen.method).Invoke(chosen.arguments);
            throw Fail.at(line, column, "no matching constructor `" + owner + "` for " + Foreign.list(values));
        });
    }

    public static object callMethod(object receiver, object name, object arguments, int line, int column)
    {
        object target = Foreign.unwrap(receiver);
        object[] values = Foreign.arguments(arguments);
        return guarded(line, column, () =>
        {
            var methods = members(target, name, MemberTypes.Method).ConvertAll(member => (MethodBase)member);
            Overload chosen = Overload.choose(methods, values);
            if (chosen != null) return chosen.method.Invoke(target, chosen.arguments);
            string wanted = "`" + name + "` for " + Foreign.list(values);
            throw Fail.at(line, column, "no matching method " + wanted + " in " + Foreign.describe(target));
        });
    }

    public static object getMember(object receiver, object name, int line, int column)
    {
        object target = Foreign.unwrap(receiver);
        return guarded(line, column, () =>
        {
            MemberInfo member = dataMember(target, name, line, column);
            var field = member as FieldInfo;
            return field != null ? field.GetValue(target) : ((PropertyInfo)member).GetValue(target, null);
        });
    }

    public static void setMember(object receiver, object name, object value, int line, int column)
    {
        object target = Foreign.unwrap(receiver), given = Foreign.unwrap(value);
        guarded(line, column, () =>
        {
            MemberInfo member = dataMember(target, name, line, column);
            var field = member as FieldInfo;
            var property = member as PropertyInfo;
            if (field != null ? field.IsLiteral || field.IsInitOnly : property.GetSetMethod() == null)
                throw Fail.at(line, column, "the field `" + name + "` is read-only");
            Type type = field != null ? field.FieldType : property.PropertyType;
            if (Overload.distance(given, type) == Overload.Unreachable)
            {
                string kinds = type + ", found " + Foreign.describe(given);
                throw Fail.at(line, column, "type error: a value stored in `" + name + "` must be " + kinds);
            }
            if (field != null) field.SetValue(target, Overload.convert(given, type));
            else property.SetValue(target, Overload.convert(given, type), null);
            return null;
        });
    }

    public static bool isInstance(object value, object type, int line, int column)
    {
        return ((Type)Foreign.unwrap(type)).IsInstanceOfType(Foreign.unwrap(value));
    }

    public static bool sameObject(object a, object b, int line, int column)
    {
        if (!(a is Foreign && b is Foreign)) return false;
        object left = Foreign.unwrap(a), right = Foreign.unwrap(b);
        // A structure has no identity.
        return left is ValueType ? left.Equals(right) : left == right;
    }

    /// <summary>
    /// The target's members of that name. If the target is a class, these are its static members
    /// and then those of its <see cref="Type"/> object.
    /// </summary>
    static List<MemberInfo> members(object target, object name, MemberTypes sorts)
    {
        var found = new List<MemberInfo>();
        if (target is Type) found.AddRange(((Type)target).GetMember(name.ToString(), sorts, OfClass));
        Type own = target.GetType();
        found.AddRange(own.GetMember(name.ToString(), sorts, OfInstance));
        if (found.Count > 0) return found;
        // An interface's members may be implemented in private.
        foreach (Type face in own.GetInterfaces()) found.AddRange(face.GetMember(name.ToString(), sorts, OfInstance));
        return found;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    static MemberInfo dataMember(object target, object name, int line, int column)
    {
        foreach (MemberInfo member in members(target, name, MemberTypes.Field | MemberTypes.Property))
            if (member is FieldInfo || ((PropertyInfo)member).GetIndexParameters().Length == 0) return member;
        throw Fail.at(line, column, "no matching field `" + name + "` in " + Foreign.describe(target));
    }

    /// <summary>
    /// Runs code of .NET's library and wraps its result. An exception becomes a run-time error. The
    /// output is flushed first, because that code may write to the console too.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    static object guarded(int line, int column, Func<object> work)
    {
        Output.flush();
        try { return Foreign.wrap(work()); }
        catch (Exception thrown)
        {
            Exception cause = thrown is TargetInvocationException ? thrown.InnerException ?? thrown : thrown;
            throw Fail.at(line, column, "failure in .NET: " + cause.GetType() + ": " + cause.Message.Replace('\n', ' '));
        }
    }
}
