using System.Collections.Concurrent;
using Microsoft.AspNetCore.Mvc.ModelBinding;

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
