using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Loading;

namespace Prebind;

/// <summary>
/// Loads an entity by the primary key in the URL, tracked and with query filters applied.
/// A missing row or a malformed key is a 404. The entity is read-only unless it also has <see cref="BindOntoAttribute"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class FromDbAttribute : Attribute, IBinderTypeProviderMetadata
{
    /// <summary>
    /// The route or query value that holds the key; for a composite key, one name a part, separated by commas.
    /// By default <c>personId</c> or <c>id</c> for a member called <c>Person</c>.
    /// </summary>
    public string? Key { get; set; }

    /// <summary>Navigations to load with the entity, such as <c>Lines.Product</c>.</summary>
    public string[] Include { get; set; } = [];

    /// <summary>Whether a URL without a key gives a new entity, so that one page creates and edits.</summary>
    public bool CreateIfNoKey { get; set; }

    /// <summary>The loaded object that the entity must belong to, else the reply is a 404. A new entity is given to it.</summary>
    public string? Parent { get; set; }

    /// <summary>An authorization policy, checked with the entity (a new one too) as its resource. Failing it is a 403.</summary>
    public string? Policy { get; set; }

    Type IBinderTypeProviderMetadata.BinderType => typeof(MissingSetupBinder);

    BindingSource IBindingSourceMetadata.BindingSource => BindingSource.Custom;
}
