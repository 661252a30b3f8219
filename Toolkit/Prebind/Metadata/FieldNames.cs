using Microsoft.AspNetCore.Mvc.ModelBinding;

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
        if (prefix.Length > 0 && name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
        {
            var rest = name.AsSpan(prefix.Length);
            if (rest is ['.', ..])
            {
                return prefix.Length + 1;
            }

            if (rest is [] or ['[', ..] && type.IsList)
            {
                return prefix.Length;
            }
        }

        var first = FirstStepOf(name);
        return prefix.Length == 0 || (allowsBare && type.Find(first) is not null && !taken.Contains(first)) ? 0 : -1;
    }

    /// <summary>The name that a view gives the member at this path.</summary>
    public string NameOf(string path) => ModelNames.CreatePropertyModelName(prefix, path);

    public bool IsTaken(string name) => taken.Contains(FirstStepOf(name));

    private static string FirstStepOf(string name) => name[..PathResolver.EndOfStep(name)];
}
