using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Primitives;
using Prebind.Metadata;
using Prebind.Pages;
using Prebind.Testing.Hosting;

namespace Prebind.Testing;

/// <summary>
/// Gets a page model that a unit test has created ready for a call of its handler. A post is bound, validated, mapped and saved as under
/// <see cref="PrebindOptions.Strict"/>. No hook runs, and nothing is loaded or rendered, so there is no seal.
/// </summary>
public sealed class PageModelTest : IDisposable
{
    private readonly PageModel _page;
    private readonly WebApplicationBuilder _builder;
    private WebApplication? _app;
    private PageRequest? _request;

    /// <summary>Prepares a test of one post.</summary>
    /// <param name="page">The page model, with its entities in its properties.</param>
    /// <param name="db">The context that has loaded them, if the page has one.</param>
    public PageModelTest(PageModel page, DbContext? db = null)
    {
        ArgumentNullException.ThrowIfNull(page);
        _page = page;
        _builder = PageHost.CreateBuilder(db);
    }

    /// <summary>The handler's name without <c>On</c> and <c>Async</c>. By default <c>Post</c>, or the only one that takes a body.</summary>
    public string? Handler { get; init; }

    /// <summary>Takes what binding needs of the app, such as a form's mapper or a policy.</summary>
    public IServiceCollection Services => _builder.Services;

    /// <summary>Goes into the model bag. It takes the entities that the handler has as parameters, by their names.</summary>
    public IDictionary<string, object> Values { get; } = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase);

    /// <summary>What the handler has given to <c>Flash</c>, by name.</summary>
    public IReadOnlyDictionary<string, object> Flashed => _request?.Flash.Added ?? [];

    /// <summary>Binds a post onto the page's objects. Its errors go to the page's <c>ModelState</c>.</summary>
    /// <param name="fields">The fields that the user has changed, named and spelled as on the form.</param>
    /// <returns>What a handler's <see cref="ChangeSet"/> parameter would get. For one of several objects, call <c>GetChanges</c>.</returns>
    public async Task<ChangeSet> PostAsync(params (string Name, string Value)[] fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        if (_app is not null)
        {
            throw new InvalidOperationException("A page model serves one post. Create another for the next.");
        }

        _app = PageHost.Build(_builder, _page.GetType());
        var values = fields.GroupBy(field => field.Name, field => field.Value, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(group => group.Key, group => new StringValues([.. group]), StringComparer.OrdinalIgnoreCase);
        _request = PageHost.Start(_app.Services, _page, Handler, new FormCollection(values), Values);
        await _request.BindForUnitTestAsync();
        RequireMembers(_request, values.Keys);
        return _request.Objects.All.Count == 0 ? ChangeSet.Empty : _request.Objects.ChangesOf(_request.Objects.All[0]);
    }

    /// <summary>Releases the services that it has made. The context stays open.</summary>
    public void Dispose() => ((IDisposable?)_app)?.Dispose();

    /// <summary>A real post ignores a name that leads to no member. In a test it is a typo, which would pass for a saved field.</summary>
    private static void RequireMembers(PageRequest request, IEnumerable<string> names)
    {
        var unknown = from name in names
                      from bound in request.Objects.All
                      let start = bound.Names.StartOf(name, bound.Loaded.Type)
                      where start > 0 && !name.EndsWith(MemberPath.RemoveMarker, StringComparison.Ordinal)
                      where bound.Loaded.Type.Paths.FindMember(name.AsSpan(start), bound.Current) is null
                      select name;
        if (unknown.FirstOrDefault() is { } typo)
        {
            throw new InvalidOperationException($"`{typo}` leads to no member.");
        }
    }
}
