namespace Prebind;

/// <summary>Lets only users who meet an authorization policy write this property and all beneath it.</summary>
/// <param name="policy">The policy's name. Its resource is the bound object.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter, AllowMultiple = true)]
public sealed class BindPolicyAttribute(string policy) : Attribute
{
    /// <summary>The policy's name.</summary>
    public string Policy { get; } = policy;
}
