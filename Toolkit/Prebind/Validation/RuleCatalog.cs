using System.Buffers;
using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.DataAnnotations;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Metadata;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;
using Microsoft.Extensions.Options;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Validation;

/// <summary>What decides whether a rule holds for a post.</summary>
/// <param name="IsImplicit">Whether it is the <c>[Required]</c> that MVC infers from a non-nullable type.</param>
/// <param name="Handlers">The handlers that it holds for; null for all.</param>
internal record RuleScope(bool IsImplicit, string[]? Handlers)
{
    /// <summary>Whether it can see more than its own member's value, as <c>[Compare]</c> does.</summary>
    public bool SpansFields { get; init; }

    public bool HoldsFor(string handler) => Handlers is null || Handlers.Contains(handler, StringComparer.OrdinalIgnoreCase);
}

/// <summary>One of MVC's validators.</summary>
/// <param name="Validator">The validator, which makes the messages.</param>
/// <param name="Metadata">What it was made for.</param>
/// <param name="Screen">An attribute that can say "valid" by itself, which spares the validator's allocations.</param>
/// <param name="IsImplicit">See <see cref="RuleScope"/>.</param>
/// <param name="Handlers">See <see cref="RuleScope"/>.</param>
internal sealed record Rule(
    IModelValidator Validator, ModelMetadata Metadata, ValidationAttribute? Screen, bool IsImplicit, string[]? Handlers)
    : RuleScope(IsImplicit, Handlers)
{
    private readonly PlainRange? _range = PlainRange.Of(Screen);

    /// <summary>Whether its attribute stands on the member itself, and not on the member's type.</summary>
    public bool IsOnMember { get; init; }

    public bool IsComparison { get; init; }

    public bool IsSureToPass(object? value)
    {
        try
        {
            return _range?.Contains(value) == true || Screen?.IsValid(value) == true;
        }
        catch (Exception exception) when (exception is OverflowException or RegexMatchTimeoutException)
        {
            return false;
        }
    }
}

/// <summary>The validation rules of each property and type, from the app's own validator providers.</summary>
internal sealed class RuleCatalog(IOptions<MvcOptions> mvc, IModelMetadataProvider metadataProvider, IObjectModelValidator objectValidator)
    : IModelValidatorProvider
{
    private readonly CompositeModelValidatorProvider _provider = new(mvc.Value.ModelValidatorProviders);
    private readonly ConcurrentDictionary<object, Rule[]> _rules = new(ReferenceEqualityComparer.Instance);

    public IModelMetadataProvider Metadata => metadataProvider;

    /// <summary>What the app has put in the place of MVC's own walk of an object, as FluentValidation does; else null.</summary>
    public IObjectModelValidator? AppValidator { get; } =
        objectValidator.GetType().Assembly == typeof(IObjectModelValidator).Assembly ? null : objectValidator;

    /// <summary>See <see cref="RowScreen"/>.</summary>
    public Func<TypeModel, object?[], bool> ScreenOfRows => field ??= this.AllPass;

    public Rule[] Of(Property property) => _rules.TryGetValue(property, out var rules)
        ? rules
        : Create(property, [property.Parameter ?? property.Metadata, property.Metadata], property.Attributes);

    public Rule[] Of(TypeModel type) => _rules.TryGetValue(type, out var rules) ? rules : Create(type, [type.Metadata], type.Attributes);

    public Rule[] Of(Target target) => target.ValidatedMember is not { } member
        ? []
        : _rules.GetValueOrDefault(target) ?? Create(target, [member], [.. Property.AttributesOf(member)]);

    /// <summary>Makes the validators that come from no attribute or interface. <see cref="AppValidator"/> runs those of types.</summary>
    public void CreateValidators(ModelValidatorProviderContext context)
    {
        _provider.CreateValidators(context);
        foreach (var item in context.Results.Where(item => item.Validator is not null && !IsOfProvider(item)))
        {
            item.Validator = null;
        }
    }

    private static bool IsOfProvider(ValidatorItem item) =>
        item.ValidatorMetadata is null && item.Validator!.GetType().Assembly != typeof(IValidationAttributeAdapterProvider).Assembly;

    private static Rule RuleOf(ValidatorItem item, ModelMetadata metadata, object[] attributes)
    {
        var source = item.ValidatorMetadata;
        var isOnMember = attributes.Contains(source, ReferenceEqualityComparer.Instance);
        var isImplicit = source is RequiredAttribute && !isOnMember;
        return new Rule(item.Validator!, metadata, ScreenOf(source), isImplicit, HandlersOf(source, attributes))
        {
            SpansFields = SpansFields(source),
            IsOnMember = isOnMember,
            IsComparison = source is CompareAttribute,
        };
    }

    private Rule[] Create(object owner, ModelMetadata[] sources, object[] attributes)
    {
        if (attributes.OfType<ValidateNeverAttribute>().Any())
        {
            return _rules[owner] = [];
        }

        var items = sources.Distinct().SelectMany(metadata => ItemsOf(metadata).Select(item => (Item: item, Metadata: metadata))).ToList();
        var needsImplicit = !attributes.OfType<RequiredAttribute>().Any() && sources[0].IsReferenceOrNullableType;
        var rules = items.Select(pair => RuleOf(pair.Item, pair.Metadata, attributes))
            .Where(rule => !rule.IsImplicit || (needsImplicit && rule.Metadata == sources[0]))
            .ToArray();

        // A provider may make validators that hold services of one request.
        if (items.TrueForAll(pair => pair.Item.IsReusable))
        {
            _rules[owner] = rules;
        }

        return rules;
    }

    private IEnumerable<ValidatorItem> ItemsOf(ModelMetadata metadata)
    {
        var context = new ModelValidatorProviderContext(metadata, [.. metadata.ValidatorMetadata.Select(item => new ValidatorItem(item))]);
        _provider.CreateValidators(context);
        var leavesProviders = metadata.MetadataKind == ModelMetadataKind.Type && AppValidator is ObjectModelValidator;
        return context.Results.Where(item => item.Validator is not null && !(leavesProviders && IsOfProvider(item)));
    }

    // The framework's own attributes do not look at the validation context, except where they say so.
    private static ValidationAttribute? ScreenOf(object? metadata) =>
        metadata is ValidationAttribute { RequiresValidationContext: false } attribute and not CustomValidationAttribute
        && attribute.GetType().Assembly == typeof(ValidationAttribute).Assembly ? attribute : null;

    // An attribute reaches the other members through the validation context, so it must override the method that takes one.
    private static bool SpansFields(object? metadata) => metadata is not ValidationAttribute
        || metadata.GetType().GetMethod("IsValid", ClrTypes.AnyInstance, [typeof(object), typeof(ValidationContext)])!.DeclaringType
            != typeof(ValidationAttribute);

    private static string[]? HandlersOf(object? metadata, object[] attributes)
    {
        var limits = attributes.OfType<ValidateOnlyAttribute>()
            .Where(only => only.Rules.Length == 0 || only.Rules.Any(type => type.IsInstanceOfType(metadata))).ToList();
        return limits.Count == 0 ? null : [.. limits.SelectMany(only => only.Handlers)];
    }
}
