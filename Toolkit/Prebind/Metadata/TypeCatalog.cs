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

/// <summary>The app's models as Prebind sees them, each worked out once.</summary>
internal sealed class TypeCatalog(IModelMetadataProvider metadata, IModelBinderFactory binders, Func<Type, StoredType?> stored)
{
    private readonly ConcurrentDictionary<Type, TypeModel> _types = new();

    public IModelMetadataProvider Metadata => metadata;

    public IModelBinderFactory Binders => binders;

    public TypeModel this[Type type] => _types.TryGetValue(type, out var model) ? model : Add(type);

    public TypeModel Of(object instance) => this[instance.GetType()];

    private TypeModel Add(Type type)
    {
        var real = ClrTypes.Underlying(ClrTypes.Unproxied(type));
        return _types.GetOrAdd(type, real == type ? new TypeModel(this, metadata.GetMetadataForType(type), stored(type)) : this[real]);
    }
}
