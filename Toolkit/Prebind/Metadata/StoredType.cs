using System.Reflection;

namespace Prebind.Metadata;

/// <summary>What the database model says of an entity, owned or complex type.</summary>
internal sealed class StoredType
{
    /// <summary>Whether instances are tracked by identity: an entity or an owned type, not a complex one.</summary>
    public bool IsTracked { get; init; }

    public bool IsOwned { get; init; }

    /// <summary>Whether its instances tell the context of their changes.</summary>
    public bool Notifies { get; init; }

    public bool HasToken { get; init; }

    /// <summary>The primary key's properties. Empty for rows of a JSON document, which have only a position.</summary>
    public string[] Key { get; init; } = [];

    public Type[] KeyTypes { get; init; } = [];

    public StoredLink[] Links { get; init; } = [];

    public Dictionary<string, StoredMember> Members { get; } = [];

    public bool IsEntity => IsTracked && !IsOwned;
}

/// <summary>What the database model says of one property or navigation.</summary>
internal sealed class StoredMember
{
    /// <summary>Whether the member is stored as one value, even if it is an object or a collection.</summary>
    public bool IsColumn { get; init; }

    /// <summary>Whether the member is an owned or complex object stored as a JSON document.</summary>
    public bool IsDocument { get; init; }

    public bool IsKey { get; init; }

    /// <summary>Whether only the store or the app gives it a value: a token, a discriminator or a generated value.</summary>
    public bool IsManaged { get; init; }

    /// <summary>Whether the database gives a new row a value where the entity has its type's default.</summary>
    public bool HasDefault { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>Whether the column takes only UTC, as PostgreSQL's <c>timestamptz</c> does.</summary>
    public bool IsUtc { get; init; }

    /// <summary>Whether the app's value converter marks what the column holds as UTC.</summary>
    public bool ReadsAsUtc { get; init; }

    public ColumnLimit? Limit { get; init; }

    /// <summary>For an owned or complex object, its columns at this place. The same class may have others elsewhere.</summary>
    public Lazy<StoredType>? Part { get; init; }

    /// <summary>For a strongly typed key: the simple type that is stored, and the conversion from it.</summary>
    public (Type Type, Func<object?, object?> Convert)? Provider { get; init; }

    /// <summary>For a navigation, the entity type at its other end.</summary>
    public Type? Navigates { get; init; }

    public bool IsManyToMany { get; init; }

    /// <summary>For a navigation to join entities, their foreign key to the far side.</summary>
    public StoredLink? Join { get; init; }

    /// <summary>For a navigation, the field that EF Core reads it from.</summary>
    public FieldInfo? Field { get; init; }

    /// <summary>Whether it is a navigation to an entity that this object holds by foreign key.</summary>
    public bool IsReference => Navigates is not null && Link is not null;

    /// <summary>For a navigation, the navigation that leads back.</summary>
    public string? Inverse { get; init; }

    /// <summary>For a navigation to children, their foreign key to the parent.</summary>
    public string[] ChildKey { get; init; } = [];

    /// <summary>The foreign key that this property is part of, or that this navigation sets.</summary>
    public StoredLink? Link { get; init; }
}

/// <summary>A foreign key: two routes, properties and navigation, to the same change.</summary>
internal sealed record StoredLink(Type Principal, string[] PrincipalKey, string[] Properties, string? Navigation);
