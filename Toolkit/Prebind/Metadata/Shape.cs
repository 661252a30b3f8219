using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Binders;

namespace Prebind.Metadata;

internal enum ShapeKind
{
    /// <summary>One value that a binder makes from text.</summary>
    Value,
    ValueList,
    File,
    Object,

    /// <summary>A collection of objects.</summary>
    Rows,
    Dictionary,
}

/// <summary>What kind of thing a member holds, decided by the binder that MVC would choose for it.</summary>
internal sealed class Shape
{
    private readonly TypeCatalog _catalog;

    public Shape(TypeCatalog catalog, ModelMetadata metadata, StoredMember? stored = null)
    {
        _catalog = catalog;
        Metadata = metadata;
        Stored = stored;
        Binder = metadata.IsComplexType ? TryCreateBinder() : CreateBinder();
        HasOwnBinder = Binder is BinderTypeModelBinder
            || (Binder is not null && Binder.GetType().Assembly != typeof(IModelBinderFactory).Assembly);
        Kind = Classify();
    }

    public ModelMetadata Metadata { get; }

    public StoredMember? Stored { get; }

    public Type Type => Metadata.ModelType;

    public ShapeKind Kind { get; }

    public IModelBinder? Binder { get; }

    /// <summary>Whether the binder is the app's, which may read several fields.</summary>
    public bool HasOwnBinder { get; }

    public TypeModel Model => field ??= _catalog[Type];

    /// <summary>The shape of a collection's elements, or of a dictionary's values.</summary>
    public Shape Element => field ??= new(_catalog, _catalog.Metadata.GetMetadataForType(DictionaryTypes?[1] ?? Metadata.ElementType!));

    /// <summary>The entity type that the member links to, if it holds one or several with a simple key.</summary>
    public TypeModel? LinkedType
    {
        get
        {
            var single = Kind == ShapeKind.Rows ? Element : this;
            var isEntity = single is { Kind: ShapeKind.Object, Model: { Stored: { IsEntity: true, Key.Length: 1 }, Key.Length: 1 } };
            return isEntity ? single.Model : null;
        }
    }

    /// <summary>For a collection of join entities, the entity type at their far side.</summary>
    public TypeModel? JoinedType =>
        Stored?.Join is { } join && _catalog[join.Principal] is { Key.Length: 1 } far && Kind == ShapeKind.Rows ? far : null;

    /// <summary>The type whose keys can stand for what the member holds.</summary>
    public TypeModel? KeyedType => LinkedType ?? JoinedType;

    public Type[]? DictionaryTypes =>
        field ??= ClrTypes.ArgumentsOf(Type, typeof(IDictionary<,>)) ?? ClrTypes.ArgumentsOf(Type, typeof(IReadOnlyDictionary<,>));

    /// <summary>The class to create for a dictionary, which may be declared as an interface.</summary>
    public Type DictionaryClass => field ??= Type.IsInterface ? typeof(Dictionary<,>).MakeGenericType(DictionaryTypes!) : Type;

    public CollectionType Collection => field ??= CollectionType.For(Type, Metadata.ElementType!);

    /// <summary>The key of <see cref="KeyedType"/> that stands for one of the entities that the member holds.</summary>
    public object? KeyOf(object entity) =>
        (LinkedType?.Key[0] ?? Element.Model.Find(Stored!.Join!.Properties[0]))?.Get(entity);

    private ShapeKind Classify()
    {
        if (HasOwnBinder || !Metadata.IsComplexType || Type == typeof(byte[]) || Stored?.Provider is not null)
        {
            return ShapeKind.Value;
        }

        if (Type == typeof(IFormFile) || Metadata.ElementType == typeof(IFormFile))
        {
            return ShapeKind.File;
        }

        if (DictionaryTypes is not null)
        {
            return ShapeKind.Dictionary;
        }

        if (Metadata.ElementMetadata is null)
        {
            return ShapeKind.Object;
        }

        return Metadata.ElementMetadata.IsComplexType && !Element.HasOwnBinder ? ShapeKind.Rows : ShapeKind.ValueList;
    }

    private IModelBinder CreateBinder() => _catalog.Binders.CreateBinder(new ModelBinderFactoryContext
    {
        Metadata = Metadata,
        BindingInfo = BindingInfo.GetBindingInfo([], Metadata),
        CacheToken = Metadata,
    });

    private IModelBinder? TryCreateBinder()
    {
        try
        {
            return CreateBinder();
        }
        catch (Exception exception) when (exception is InvalidOperationException or ArgumentException)
        {
            // MVC builds binders for the whole graph and refuses some types in it. Prebind walks objects itself.
            return null;
        }
    }
}
