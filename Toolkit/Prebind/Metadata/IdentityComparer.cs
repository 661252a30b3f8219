using System.Runtime.CompilerServices;

namespace Prebind.Metadata;

/// <summary>Compares objects by reference, and structs, which are boxed anew at each read, by value.</summary>
internal sealed class IdentityComparer : IEqualityComparer<object?>
{
    public static IdentityComparer Instance { get; } = new();

    public new bool Equals(object? x, object? y) => x == y || (x is ValueType && x.Equals(y));

    public int GetHashCode(object? obj) => obj is ValueType ? obj.GetHashCode() : RuntimeHelpers.GetHashCode(obj);
}
