namespace Prebind;

/// <summary>Makes validation rules of a property, or the object-level rules of a class, hold for some handlers only.</summary>
/// <param name="rules">The types of the validation attributes meant. None means all.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter | AttributeTargets.Class, AllowMultiple = true)]
public sealed class ValidateOnlyAttribute(params Type[] rules) : Attribute
{
    /// <summary>The types of the validation attributes meant. None means all.</summary>
    public Type[] Rules { get; } = rules;

    /// <summary>The handlers that the rules hold for, named without <c>On</c> and <c>Async</c>.</summary>
    public string[] Handlers { get; set; } = [];
}
