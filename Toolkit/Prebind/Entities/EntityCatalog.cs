using System.ComponentModel;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>Describes the app's EF Core models to the rest of Prebind.</summary>
internal sealed class EntityCatalog
{
    private readonly Dictionary<Type, (Lazy<StoredType> Description, List<Type> Contexts)> _types = [];

    public EntityCatalog(IEnumerable<(Type Context, IModel Model)> models, Exception? failure)
    {
        Failure = failure;
        foreach (var (context, model) in models)
        {
            foreach (var type in model.GetEntityTypes().Where(type => !type.IsPropertyBag).SelectMany(WithComplexTypes))
            {
                _types.TryAdd(type.ClrType, (new Lazy<StoredType>(() => Describe(type)), []));
                if (!_types[type.ClrType].Contexts.Contains(context))
                {
                    _types[type.ClrType].Contexts.Add(context);
                }
            }
        }
    }

    /// <summary>Why one of the app's contexts is not among these yet.</summary>
    public Exception? Failure { get; }

    public StoredType? Describe(Type type) => Find(type).Description?.Value;

    /// <summary>The contexts that map a type, in the order they were registered.</summary>
    public IReadOnlyList<Type> ContextsOf(Type type) => Find(type).Contexts ?? [];

    /// <summary>The foreign keys by which a child entity belongs to a parent.</summary>
    public IReadOnlyList<StoredLink> LinksBetween(Type child, Type parent) =>
        [.. Describe(child)?.Links.Where(link => link.Principal.IsAssignableFrom(parent)) ?? []];

    private (Lazy<StoredType>? Description, List<Type>? Contexts) Find(Type type) =>
        _types.TryGetValue(type, out var known) ? known : _types.GetValueOrDefault(ClrTypes.Unproxied(type));

    private static IEnumerable<ITypeBase> WithComplexTypes(ITypeBase type) =>
        type.GetComplexProperties().SelectMany(property => WithComplexTypes(property.ComplexType)).Prepend(type);

    private static StoredType Describe(ITypeBase type)
    {
        var entity = type as IEntityType;
        var key = entity?.FindPrimaryKey();
        var description = new StoredType
        {
            IsTracked = key is not null,
            IsOwned = entity?.IsOwned() == true,
            Notifies = entity is not null && entity.GetChangeTrackingStrategy() != ChangeTrackingStrategy.Snapshot,
            HasToken = type.GetProperties().Any(property => property.IsConcurrencyToken),
            Key = key is null || type.IsMappedToJson() ? [] : Names(key.Properties),
            KeyTypes = [.. key?.Properties.Select(property => property.ClrType) ?? []],
            Links = [.. entity?.GetForeignKeys().Where(link => !link.IsOwnership).Select(Describe) ?? []],
        };
        foreach (var property in type.GetProperties())
        {
            description.Members[property.Name] = Describe(property);
        }

        foreach (var complex in type.GetComplexProperties())
        {
            description.Members[complex.Name] = new()
            {
                IsDocument = complex.ComplexType.IsMappedToJson(),
                Part = new Lazy<StoredType>(() => Describe(complex.ComplexType)),
            };
        }

        foreach (var navigation in entity?.GetNavigations() ?? [])
        {
            var target = navigation.TargetEntityType;
            description.Members[navigation.Name] = new()
            {
                IsDocument = target.IsMappedToJson(),
                Navigates = target.IsOwned() ? null : target.ClrType,
                Part = target.IsOwned() ? new Lazy<StoredType>(() => Describe(target)) : null,
                Inverse = navigation.Inverse?.Name,
                ChildKey = navigation.IsOnDependent ? [] : Names(navigation.ForeignKey.Properties),
                Link = navigation.IsOnDependent ? Describe(navigation.ForeignKey) : null,
                IsKey = navigation.IsOnDependent && navigation.ForeignKey.Properties.All(property => property.IsKey()),
                IsRequired = navigation.IsOnDependent && navigation.ForeignKey.IsRequired,
                Join = FarSideOf(navigation) is { } far ? Describe(far) : null,
                Field = navigation.FieldInfo,
            };
        }

        foreach (var navigation in entity?.GetSkipNavigations() ?? [])
        {
            description.Members[navigation.Name] =
                new() { Navigates = navigation.TargetEntityType.ClrType, Inverse = navigation.Inverse.Name, IsManyToMany = true };
        }

        return description;
    }

    private static StoredMember Describe(IProperty property)
    {
        var link = property.GetContainingForeignKeys().Where(key => !key.IsOwnership).MinBy(key => key.Properties.Count);
        var mapping = property.FindTypeMapping();
        return new()
        {
            IsColumn = true,
            IsKey = property.IsKey(),
            IsManaged = property.IsConcurrencyToken || IsGenerated(property)
                || property == property.DeclaringType.FindDiscriminatorProperty(),
            HasDefault = property.ValueGenerated == ValueGenerated.OnAdd && !property.IsKey(),
            IsRequired = !property.IsNullable,
            IsUtc = ColumnValues.TakesOnlyUtc(property),
            ReadsAsUtc = ColumnValues.ReadsAsUtc(property),
            Limit = ColumnValues.LimitOf(property),
            Provider = (property.IsKey() || link is not null) && mapping?.Converter is { } converter && !IsSimple(property.ClrType)
                ? (converter.ProviderClrType, converter.ConvertFromProvider)
                : null,
            Link = link is null ? null : Describe(link),
        };
    }

    /// <summary>A join entity has no rows of its own, and one other foreign key: in its primary key, or else required.</summary>
    private static IForeignKey? FarSideOf(INavigation navigation)
    {
        var join = navigation.TargetEntityType;
        if (!navigation.IsCollection || !navigation.ForeignKey.IsRequired || join.IsOwned() || join.GetNavigations().Any(IsCollection))
        {
            return null;
        }

        var others = join.GetForeignKeys().Where(key => key != navigation.ForeignKey && key.IsRequired).ToList();
        var inKey = others.FindAll(key => key.Properties.All(property => property.IsPrimaryKey()));
        return (inKey.Count > 0 ? inKey : others) is [{ Properties.Count: 1 } far] && far.PrincipalKey.IsPrimaryKey() ? far : null;

        static bool IsCollection(INavigation own) => own.IsCollection;
    }

    private static StoredLink Describe(IForeignKey key) =>
        new(key.PrincipalEntityType.ClrType, Names(key.PrincipalKey.Properties), Names(key.Properties), key.DependentToPrincipal?.Name);

    // EF Core also calls a column "generated" that has a default for inserts, or that two types share. Its value is the user's to give.
    private static bool IsGenerated(IProperty property) => property.ValueGenerated switch
    {
        ValueGenerated.OnUpdate or ValueGenerated.OnAddOrUpdate => true,
        ValueGenerated.OnAdd => property.IsKey() || property.GetAfterSaveBehavior() != PropertySaveBehavior.Save || !HasDefault(property),
        _ => false,
    };

    // Without one, it is an identity column or has a value generator.
    private static bool HasDefault(IProperty property) => property.FindAnnotation(RelationalAnnotationNames.DefaultValue) is not null
        || property.FindAnnotation(RelationalAnnotationNames.DefaultValueSql) is not null;

    private static bool IsSimple(Type type) => TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string))
        || ClrTypes.Underlying(type).GetMethods().Any(method => method is { Name: "TryParse", IsStatic: true });

    private static string[] Names(IEnumerable<IProperty> properties) => [.. properties.Select(property => property.Name)];
}
