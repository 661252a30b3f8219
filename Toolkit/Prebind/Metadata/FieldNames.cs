namespace Prebind.Metadata;

/// <summary>Which field names belong to a bound object.</summary>
/// <param name="prefix">What its names begin with, without the dot; or empty.</param>
/// <param name="allowsBare">Whether names without the prefix count too.</param>
/// <param name="taken">The names that MVC binds on the page, which a bare name must leave to it.</param>
internal sealed class FieldNames(string prefix, bool allowsBare, IReadOnlySet<string> taken)
{
    public string Prefix => prefix;

    /// <summary>Where the path starts in a name that leads into <paramref name="type"/>, or -1.</summary>
    public int StartOf(string name, TypeModel type)
    {
        if (prefix.Length > 0 && name.Length > prefix.Length && name[prefix.Length] == '.'
            && name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
        {
            return prefix.Length + 1;
        }

        var first = FirstStepOf(name);
        return prefix.Length == 0 || (allowsBare && type.Find(first) is not null && !taken.Contains(first)) ? 0 : -1;
    }

    /// <summary>The name that a view gives the member at this path.</summary>
    public string NameOf(string path) => prefix.Length == 0 ? path : $"{prefix}.{path}";

    public bool IsTaken(string name) => taken.Contains(FirstStepOf(name));

    private static string FirstStepOf(string name) => name[..PathResolver.EndOfStep(name)];
}
