namespace Prebind;

/// <summary>
/// Marks a hook that runs after the handler, only when the page is rendered.
/// Its result goes into the <see cref="ModelBag"/> and into the page property of that name.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BeforeRenderAttribute : Attribute
{
    /// <summary>The result's name. By default the method's name without <c>Load</c> or <c>Get</c> and <c>Async</c>.</summary>
    public string? Name { get; set; }

    /// <summary>The handlers that the hook runs for, named without <c>On</c> and <c>Async</c>. By default all.</summary>
    public string[]? Handlers { get; set; }
}
