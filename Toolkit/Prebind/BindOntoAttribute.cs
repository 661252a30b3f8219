using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Loading;

namespace Prebind;

/// <summary>
/// Binds the post onto the loaded object, or onto a new one where nothing loads it.
/// Only fields that the rendered form offered, and that the user changed, are written.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class BindOntoAttribute : Attribute, IBinderTypeProviderMetadata
{
    /// <summary>
    /// The only paths that may be written: <c>Address.City</c>, <c>Lines[].Price</c>, or <c>Address</c> for all beneath it.
    /// </summary>
    public string[]? Only { get; set; }

    /// <summary>Paths that are never written, in the notation of <see cref="Only"/>.</summary>
    public string[] Except { get; set; } = [];

    /// <summary>The prefix of the field names. By default the member's name; empty for none.</summary>
    public string? Prefix { get; set; }

    /// <summary>The handlers that bind, named without <c>On</c> and <c>Async</c>. By default every handler that takes a body.</summary>
    public string[]? Handlers { get; set; }

    /// <summary>
    /// Whether a post needs the seal of a rendered form. <see langword="false"/> serves JSON, scripts and GET filters,
    /// and requires <see cref="Only"/>.
    /// </summary>
    public bool Sealed { get; set; } = true;

    /// <summary>What happens when someone else changed the object after the form was rendered.</summary>
    public ConflictMode Conflicts { get; set; }

    /// <summary>The loaded entity that this form object is filled from, and that its changes flow back to.</summary>
    public string? MapTo { get; set; }

    Type IBinderTypeProviderMetadata.BinderType => typeof(MissingSetupBinder);

    BindingSource IBindingSourceMetadata.BindingSource => BindingSource.Custom;
}
