using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>An object, dictionary or list on a path, as it was loaded.</summary>
internal abstract class Owner(TypeModel? type, object? original, bool isNew, Member? via)
{
    /// <summary>Null for a dictionary or list.</summary>
    public TypeModel? Type => type;

    /// <summary>Null where there is none yet.</summary>
    public object? Original => original;

    public bool IsNew => isNew;

    /// <summary>The parent's member that holds it; null for the bound object and for a row.</summary>
    public Member? Via => via;

    public abstract Owner? Parent { get; }

    /// <summary>The owner of the path's last member. It creates no object.</summary>
    public abstract Owner OwnerOf(MemberPath path, EntityStore store);
}
