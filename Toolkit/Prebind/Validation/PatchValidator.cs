using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Validation;

/// <summary>The step "validate": runs MVC's validators on the fields' resulting values, then each object's own rules.</summary>
internal sealed class PatchValidator(ActionContext action, string handler, RuleCatalog rules, ErrorReporter errors, Messages messages)
{
    /// <param name="bound">The object, with its patch applied.</param>
    /// <param name="page">The page model, which the attributes on its property may ask for.</param>
    public void Validate(BoundObject bound, object page)
    {
        var root = bound.Patch!.Root;
        if (Validate(root, root.Result) && root.Result is not null && bound.Target.ValidatedMember is { } member)
        {
            var container = member.ContainerType is null ? null : page;
            ValidateWhole(root, rules.Of(bound.Target).Where(rule => rule.IsOnMember), container, ListHolder.Unwrap(root.Result));
        }

        if (rules.AppValidator is { } own)
        {
            new AppValidation(action, own, rules, errors).Validate(bound);
        }
    }

    private static bool IsFirstPart(FieldEdit edit) => edit.Owner.Fields.Find(other => other.Plan.Path.Last == edit.Plan.Path.Last) == edit;

    private static object? ValueOf(FieldEdit edit, Property property, object instance)
    {
        // Reading a number back would box it again.
        if (edit.IsWrite && property.IsAutomatic && edit.Plan.Writer == property)
        {
            return edit.New;
        }

        var value = property.Get(instance);
        return value is "" && Coverage.TakesEmptyForNull(edit) ? null : value;
    }

    private bool Validate(ObjectEdit node, object? instance)
    {
        if (instance is null || node is RowEdit { IsRemoved: true })
        {
            return true;
        }

        var isValid = true;
        foreach (var edit in node.Fields)
        {
            isValid &= edit.Error is null && ValidateField(edit, instance);
        }

        for (var i = 0; i < node.Children.Count; i++)
        {
            isValid &= ValidateChild(node.Children[i], instance);
        }

        for (var i = 0; i < node.Collections.Count; i++)
        {
            isValid &= ValidateCollection(node.Collections[i], instance);
        }

        // As in MVC, an object's own rules may rely on its fields being valid.
        return isValid && (node.Type is null || ValidateWhole(node, rules.Of(node.Type), container: null, instance));
    }

    private bool ValidateChild(ObjectEdit child, object owner)
    {
        var member = child.Via!;
        if (member is Property property && property.Attributes.Any(attribute => attribute is ValidateNeverAttribute))
        {
            return true;
        }

        // A write to the member itself may have created or dropped the object.
        var instance = child.IsChanged ? child.Result : member.Get(owner);
        var isValid = Validate(child, instance);
        if (child.Type is null || instance is null)
        {
            isValid &= ValidateMember(owner, member, errors.NameOf(child), Coverage.IncludesMemberOf(child));
        }
        else if (isValid && member is Property { Attributes.Length: > 0 } holder)
        {
            isValid = ValidateWhole(child, rules.Of(holder).Where(rule => rule.IsOnMember), owner, instance);
        }

        return isValid;
    }

    private bool ValidateCollection(CollectionEdit collection, object owner)
    {
        var isValid = true;
        foreach (var row in collection.Rows)
        {
            isValid &= Validate(row, row.Result);
        }

        return ValidateMember(owner, collection.Property, collection.Name, Coverage.Includes(collection)) && isValid;
    }

    private bool ValidateField(FieldEdit edit, object instance)
    {
        if (edit.Plan.Path.Last is not Property property || (edit.Plan.Path.Rest.Length > 0 && !IsFirstPart(edit)))
        {
            return true;
        }

        if (property.IsBindingRequired && Coverage.IsMissing(edit))
        {
            errors.AddBrokenRule(edit, property.Metadata.ModelBindingMessageProvider.MissingBindRequiredValueAccessor(property.Name));
            return false;
        }

        var ownRules = rules.Of(property);
        var lacksDate = Coverage.LacksDate(edit);
        if (ownRules.Length == 0 && !edit.Plan.RejectsNull && !lacksDate && edit.Plan.Column?.Limit is null)
        {
            return true;
        }

        var isValid = true;
        var value = lacksDate ? null : ValueOf(edit, property, instance);
        foreach (var rule in ownRules)
        {
            if (Coverage.Includes(rule, edit) && MayFail(rule, value))
            {
                foreach (var result in RunOnField(rule, edit, instance, value))
                {
                    errors.AddBrokenRule(edit, result.Message);
                    isValid = false;
                }
            }
        }

        if (isValid && value is null && (lacksDate || Coverage.ForbidsNull(edit)))
        {
            errors.AddBrokenRule(edit, messages.Format(Messages.Required, property.DisplayName));
            return false;
        }

        if (isValid && edit.IsWrite && ColumnErrors.Of(edit.Plan.Column, value, edit, messages) is { } tooMuch)
        {
            errors.AddBrokenRule(edit, tooMuch);
            return false;
        }

        return isValid;
    }

    private List<ModelValidationResult> RunOnField(Rule rule, FieldEdit edit, object instance, object? value)
    {
        if (rule is { IsComparison: false, Handlers: null } && UnshownValues.IsUnshown(edit))
        {
            return [];
        }

        var mayReadUnshown = rule.IsComparison || (rule.SpansFields && edit.Control.Kind == ControlKind.Password);
        var seen = mayReadUnshown ? UnshownValues.AsEntered(edit.Owner, instance) : instance;
        return Run(rule, seen, seen == instance ? value : edit.Plan.Path.Last.Get(seen));
    }

    /// <summary>Runs the rules of a member that holds an object or a collection: all of them, or only the handler's own.</summary>
    private bool ValidateMember(object owner, Member member, string name, bool checksAll)
    {
        if (member is not Property property)
        {
            return true;
        }

        var isValid = true;
        foreach (var rule in rules.Of(property))
        {
            if (rule.IsImplicit || (!checksAll && rule.Handlers is null))
            {
                continue;
            }

            var value = property.Get(owner);
            if (MayFail(rule, value))
            {
                foreach (var result in Run(rule, owner, value))
                {
                    errors.Add(name, result.Message);
                    isValid = false;
                }
            }
        }

        return isValid;
    }

    /// <summary>Runs rules that take an object as a whole: its type's, or those of the member that holds it.</summary>
    private bool ValidateWhole(ObjectEdit node, IEnumerable<Rule> wholeRules, object? container, object instance)
    {
        var isValid = true;
        foreach (var rule in wholeRules)
        {
            if (Coverage.Includes(rule, node) && MayFail(rule, instance))
            {
                foreach (var result in Run(rule, container, instance))
                {
                    errors.AddBrokenRule(node, result.MemberName, result.Message);
                    isValid = false;
                }
            }
        }

        return isValid;
    }

    /// <summary>False only where the rule is known to pass, or not to apply.</summary>
    private bool MayFail(Rule rule, object? value) => rule.HoldsFor(handler) && !rule.IsSureToPass(value);

    private List<ModelValidationResult> Run(Rule rule, object? container, object? value)
    {
        try
        {
            return [.. rule.Validator.Validate(new ModelValidationContext(action, rule.Metadata, rules.Metadata, container, value))];
        }
        catch (Exception exception) when (exception is OverflowException or RegexMatchTimeoutException)
        {
            // [Range(1, 10)] converts a decimal to int and overflows; a pattern can time out. Both are the input's doing.
            var message = rule.Metadata.ModelBindingMessageProvider.UnknownValueIsInvalidAccessor(rule.Metadata.GetDisplayName());
            return [new ModelValidationResult(null, message)];
        }
    }
}
