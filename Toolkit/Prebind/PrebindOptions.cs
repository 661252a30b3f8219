using Microsoft.AspNetCore.Http;

namespace Prebind;

/// <summary>Prebind's settings. The limits apply only to pages that use Prebind.</summary>
public sealed class PrebindOptions
{
    private bool? _strict;

    /// <summary>
    /// Whether a post that cannot be stored whole is refused with an error, and only <c>TrySaveAsync</c> stores a form.
    /// Off by default, for apps that rely on the rest being saved; turn it on in any other.
    /// </summary>
    public bool Strict
    {
        get => _strict ?? false;
        set => _strict = value;
    }

    /// <summary>
    /// The zone in which a request's user reads and types instants: each <see cref="DateTimeOffset"/>, and each <see cref="DateTime"/>
    /// that is UTC, in a <c>datetime-local</c> control. Where this or its result is null, they are shown as the view writes them.
    /// </summary>
    public Func<HttpContext, TimeZoneInfo?>? TimeZone { get; set; }

    /// <summary>How long a rendered form can be posted. 24 hours by default.</summary>
    public TimeSpan SealLifetime { get; set; } = TimeSpan.FromHours(24);

    /// <summary>How long a <see cref="KeepInSessionAttribute"/> value outlives its last use. 2 hours by default.</summary>
    public TimeSpan DraftLifetime { get; set; } = TimeSpan.FromHours(2);

    /// <summary>How long a flash value waits for the redirect to arrive. 3 minutes by default.</summary>
    public TimeSpan FlashLifetime { get; set; } = TimeSpan.FromMinutes(3);

    /// <summary>The most values in a post. 20,000 by default.</summary>
    public int MaxValues { get; set; } = 20_000;

    /// <summary>The most rows of one collection in a post. 2,000 by default.</summary>
    public int MaxRows { get; set; } = 2_000;

    /// <summary>The most levels in a field's path. 16 by default.</summary>
    public int MaxDepth { get; set; } = 16;

    /// <summary>The most characters in a field's name. 512 by default.</summary>
    public int MaxPathLength { get; set; } = 512;

    /// <summary>The most bytes in a request's body, files aside. 10 MB by default.</summary>
    public long MaxBodySize { get; set; } = 10 * 1024 * 1024;

    /// <summary>The most characters of markup that a post's texts and added rows may take to show again. 25 million by default.</summary>
    public int MaxRedisplaySize { get; set; } = 25_000_000;

    /// <summary>The most bytes in one <see cref="KeepInSessionAttribute"/> value, as JSON. 256 KB by default.</summary>
    public int MaxDraftSize { get; set; } = 256 * 1024;

    /// <summary>Whether <c>/_prebind</c> shows what the last requests did. It has effect in the Development environment only.</summary>
    public bool EnableInspector { get; set; }

    /// <summary>The resource type whose <c>IStringLocalizer</c> translates Prebind's messages. The keys are the English texts.</summary>
    public Type? MessageResource { get; set; }

    internal bool HasChosenStrict => _strict is not null;

    internal List<(Type Type, string Folder)> GlobalHooks { get; } = [];

    /// <summary>
    /// Runs the hooks of a class for all pages, or for those of one folder. The class is created through dependency injection.
    /// </summary>
    /// <typeparam name="THooks">The class with the hook methods.</typeparam>
    /// <param name="folder">The folder under <c>Pages</c>, such as <c>/Admin</c>.</param>
    /// <returns>These options.</returns>
    public PrebindOptions AddHooks<THooks>(string folder = "/")
        where THooks : class
    {
        ArgumentNullException.ThrowIfNull(folder);
        GlobalHooks.Add((typeof(THooks), $"/{folder.Trim('/')}/".Replace("//", "/", StringComparison.Ordinal)));
        return this;
    }
}
