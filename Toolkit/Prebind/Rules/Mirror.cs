using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>How the members of a form object correspond to its entity's, so that the entity's protections hold for them too.</summary>
internal abstract class Mirror
{
    public abstract TypeModel Entity { get; }

    /// <summary>The entity's member for a form's, and whether its value is copied as it is.</summary>
    public abstract (MemberPath Path, bool IsExact)? PathOf(MemberPath formPath);

    public abstract Mirror? RowsOf(MemberPath formPath);

    /// <summary>Whether the member is filled from the entity, and it is certain that nothing carries it back.</summary>
    public virtual bool MapsOneWay(Member member) => false;

    /// <summary>The form object of an entity with nothing entered, so that a new row starts from the entity's defaults.</summary>
    public abstract object? CreateBlank(IServiceProvider services);
}
