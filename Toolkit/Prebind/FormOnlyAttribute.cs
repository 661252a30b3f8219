namespace Prebind;

/// <summary>Marks a member of a mapped form that has no place in the entity, such as a password confirmation or a file.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class FormOnlyAttribute : Attribute;
