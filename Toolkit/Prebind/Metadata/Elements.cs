using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;

namespace Prebind.Metadata;

/// <summary>The elements of a collection property, written in place so that the collection keeps its identity.</summary>
internal sealed class Elements(Property property) : Member
{
    public Property Property => property;

    public override string Name => property.Name;

    public override Shape Shape => property.Shape;

    public override object? Get(object owner) => CollectionType.Items(property.Peek(owner));

    public override void Set(object owner, object? value)
    {
        var items = (IReadOnlyList<object?>)value!;
        var collection = property.Peek(owner);
        if (Shape.Collection.CanFill(collection))
        {
            Shape.Collection.Fill(collection!, items);
        }
        else
        {
            property.Set(owner, Shape.Collection.Create(items));
        }
    }
}
