using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Primitives;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Posts;

/// <summary>Reads the request for a target with <c>Sealed = false</c>: its JSON body, its form, or its URL.</summary>
internal sealed class UnsealedRequest(
    ActionContext action, string handler, IncomingForm form, PrebindOptions options, JsonSerializerOptions json)
{
    /// <summary>The fault of a body that is answered with a 415.</summary>
    public static readonly (string Place, string Message) UnknownMediaType = ("", "The body is neither a form nor JSON.");

    private HttpRequest Request => action.HttpContext.Request;

    private bool HasBody => Request.ContentLength > 0 || Request.Headers.TransferEncoding.Count > 0 || Request.ContentType is not null;

    public async ValueTask<Post> ReadAsync(Target target, FieldNames names, LoadedObject loaded)
    {
        var root = new UnsealedRow(loaded.Type, loaded.Value);
        var values = new NamedValuesReader(root, names, loaded, options);
        await ReadUrlAsync(target, values);

        // URLs are read in the invariant culture, as MVC reads them, so that a link means the same to everyone.
        var post = new Post(null, []) { Culture = CultureInfo.InvariantCulture };
        var takesBody = !Target.IsSafe(handler);
        if (takesBody && Request.HasJsonContentType())
        {
            post = await ReadJsonAsync(post, new JsonPatchReader(root, names, loaded, options, json), root.Type.IsList);
        }
        else if (takesBody && Request.HasFormContentType)
        {
            await form.ReadValuesAsync();
            await values.AddAsync(form.Values);
            await values.AddAsync(form.Values.Files);
            post = post with { Culture = CultureInfo.CurrentCulture };
        }
        else if (takesBody && HasBody)
        {
            // A body that cannot be read must not pass for one without changes.
            post = post with { Fault = UnknownMediaType };
        }

        if (post.Fault is not null)
        {
            return post;
        }

        await new LeftOutFields(names, loaded, options, handler, post.Json).AddAsync(root, target.PlanOf(root.Type));
        return post with { Root = root.Build() };
    }

    private async ValueTask ReadUrlAsync(Target target, NamedValuesReader values)
    {
        var readsBoth = Target.IsSafe(handler) && !target.ReadsQuery && !target.ReadsRoute;
        if (readsBoth || target.ReadsRoute)
        {
            // These three select the page, and would pass for a filter's page number or area.
            var route = action.RouteData.Values.Where(pair => pair.Key is not ("page" or "handler" or "area"));
            await values.AddAsync(route.Select(pair => KeyValuePair.Create(pair.Key, TextOf(pair.Value))));
        }

        if (readsBoth || target.ReadsQuery)
        {
            await values.AddAsync(Request.Query);
        }

        static StringValues TextOf(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);
    }

    private async ValueTask<Post> ReadJsonAsync(Post post, JsonPatchReader reader, bool isList)
    {
        var (body, error) = await JsonBody.ReadAsync(action, options, json, isList);
        if (error is not null)
        {
            return post with { Json = json, Fault = ("$", error) };
        }

        await reader.ReadAsync(body);
        return post with { Json = json, Unknown = reader.Unknown };
    }
}
