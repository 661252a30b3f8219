using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Loading;

namespace Prebind;

/// <summary>Takes a value from the <see cref="ModelBag"/>. A nullable member is optional; a null for any other is a 404.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class FromModelAttribute : Attribute, IBinderTypeProviderMetadata
{
    /// <summary>The value's name. By default the member's name.</summary>
    public string? Name { get; set; }

    Type IBinderTypeProviderMetadata.BinderType => typeof(MissingSetupBinder);

    BindingSource IBindingSourceMetadata.BindingSource => BindingSource.Custom;
}
