namespace DemoSite.Layout;

/// <summary>The source of a page's model, as it was compiled.</summary>
public sealed record PageSource(string Path, string Code);

public sealed class LayoutHooks
{
    [BeforeRender]
    public static async Task<PageSource?> LoadSource(HttpContext http)
    {
        var path = http.GetEndpoint()?.Metadata.GetMetadata<PageActionDescriptor>()?.RelativePath + ".cs";
        if (typeof(LayoutHooks).Assembly.GetManifestResourceStream(path) is not { } stream)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        var lines = (await reader.ReadToEndAsync()).Split('\n')
            .Where(line => !line.Contains("#region", StringComparison.Ordinal) && !line.Contains("#endregion", StringComparison.Ordinal));
        return new(path[1..], string.Join('\n', lines).Trim());
    }
}
