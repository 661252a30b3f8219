using System.Text;
using Microsoft.AspNetCore.Http;

namespace Prebind.Sealing;

/// <summary>The limits on a form that has been read.</summary>
internal static class FormLimits
{
    public static void Check(IFormCollection form, PrebindOptions options, bool checksSize)
    {
        long size = 0;
        foreach (var (name, values) in form as FormCollection ?? new FormCollection(form.ToDictionary()))
        {
            CheckName(name, options);
            size += checksSize ? name.Length + values.Sum(value => (long)Encoding.UTF8.GetByteCount(value ?? "")) : 0;
        }

        if (size > options.MaxBodySize)
        {
            throw LimitException.BodySize(options);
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
            throw new LimitException("Nothing was saved, because the form could not be read. A field's name has a bracket that is never closed.");
        }

        if (name.Length > options.MaxDepth && name.AsSpan().Count('.') + name.AsSpan().Count('[') >= options.MaxDepth)
        {
            throw LimitException.Depth(options);
        }
    }
}
