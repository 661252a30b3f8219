using Microsoft.AspNetCore.Http;
using Prebind.Diagnostics;
using Prebind.Metadata;

namespace Prebind.Posts;

/// <summary>The limits on a form that has been read.</summary>
internal static class FormLimits
{
    public static void Check(IFormCollection form, PrebindOptions options)
    {
        foreach (var name in form.Keys)
        {
            CheckName(name, options);
        }

        foreach (var file in form.Files)
        {
            CheckName(file.Name, options);
        }
    }

    public static void CheckName(string name, PrebindOptions options)
    {
        if (name.Length > options.MaxPathLength)
        {
            throw LimitException.PathLength(options);
        }

        // MVC's own reading of the form throws on such a name, which would be a 500.
        if (name.LastIndexOf('[') > name.LastIndexOf(']'))
        {
            throw LimitException.Unreadable("A field's name has a bracket that is never closed.");
        }

        if (name.Length > options.MaxDepth && LevelsOf(name) > options.MaxDepth)
        {
            throw LimitException.Depth(options);
        }
    }

    /// <summary>A dictionary's key is one level, whatever it holds.</summary>
    private static int LevelsOf(ReadOnlySpan<char> name)
    {
        var levels = 1;
        for (var next = name.IndexOfAny('.', '['); next >= 0; next = name.IndexOfAny('.', '['))
        {
            levels++;
            var end = name[next] == '[' ? Math.Max(next, PathResolver.CloseOf(name, next)) : next;
            name = name[(end + 1)..];
        }

        return levels;
    }
}
