using ColorCode;
using Microsoft.AspNetCore.Html;

namespace DemoSite.Layout;

/// <summary>One of a page's files, as it was compiled.</summary>
public sealed record PageSource(string Path, IHtmlContent Code);

public sealed class LayoutHooks
{
    [BeforeRender]
    public static List<PageSource> LoadSources(HttpContext http)
    {
        var view = http.GetEndpoint()?.Metadata.GetMetadata<PageActionDescriptor>()?.RelativePath;
        return Read(view + ".cs") is { } model
            ? [Colour(view + ".cs", model, Languages.CSharp), Colour(view!, Read(view!)!, Languages.Html)]
            : [];
    }

    private static string? Read(string path)
    {
        if (typeof(LayoutHooks).Assembly.GetManifestResourceStream(path) is not { } stream)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        var lines = reader.ReadToEnd().Split('\n')
            .Where(line => !line.Contains("#region", StringComparison.Ordinal) && !line.Contains("#endregion", StringComparison.Ordinal));
        return string.Join('\n', lines).Trim();
    }

    // Classes, because the Content-Security-Policy allows no inline style. The formatter encodes the text.
    private static PageSource Colour(string path, string code, ILanguage language) =>
        new(path[1..], new HtmlString(new HtmlClassFormatter().GetHtmlString(code, language)));
}
