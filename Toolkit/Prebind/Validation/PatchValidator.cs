using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Metadata;

namespace Prebind.Validation;

/// <summary>Validates the form's editable fields on their resulting values, then the object-level rules of the objects that changed.</summary>
internal sealed class PatchValidator(BindContext context, RuleCatalog rules, ErrorReporter errors)
{
    public void Validate(Patch patch) => Validate(patch.Root);

    private bool Validate(ObjectEdit node)
    {
        if (node.Result is not { } instance || node is ScopeEdit { IsRemoved: true }
            || (node is ScopeEdit { Posted.IsTouched: false, Parent: not null } && !node.IsNew))
        {
            return true;
        }

        var isValid = true;
        foreach (var edit in node.Fields)
        {
            isValid &= edit.Verdict == Verdict.Ignored || (edit.Error is null && Validate(edit, instance));
        }

        for (var i = 0; i < node.Children.Count; i++)
        {
            var child = node.Children[i];
            if (child.Via is not Property via || !via.Attributes.Any(attribute => attribute is ValidateNeverAttribute))
            {
                isValid &= Validate(child);
                isValid &= child.Type is not null || !child.IsChanged || ValidateCollection(node, child.Via, errors.NameOf(child));
            }
        }

        for (var i = 0; i < node.Rows.Count; i++)
        {
            var rows = node.Rows[i];
            foreach (var row in rows.Rows)
            {
                isValid &= Validate(row);
            }

            // Rules such as [MinLength] hold for a collection where the form can add or remove.
            if (rows.Shown.Count > 0 || rows.Rows.Exists(row => row.IsRemoved) || rows.Posted!.Sealed.Template is not null)
            {
                isValid &= ValidateCollection(node, rows.Property, rows.Name);
            }
        }

        // As in MVC, an object's own rules may rely on its fields being valid.
        return isValid && (node.Type is null || ValidateObject(node, instance));
    }

    private bool Validate(FieldEdit edit, object instance)
    {
        if (edit.Plan.Path.Last is not Property property || (edit.Plan.Path.Rest.Length > 0 && !IsFirstPart(edit)))
        {
            return true;
        }

        var isValid = true;
        var ownRules = rules.Of(property);
        var value = property.IsAutomatic && edit.Plan.Writer == property && edit.Verdict == Verdict.Written ? edit.New
            : ownRules.Length > 0 || edit.Plan.RejectsNull ? property.Get(instance)
            : null;
        var isStored = !edit.IsRequested && !edit.Owner.IsNew;
        foreach (var rule in ownRules)
        {
            if (!(rule.IsImplicit && isStored) && Fails(rule, value))
            {
                foreach (var result in Run(rule, instance, value))
                {
                    errors.Add(edit, result.Message);
                    isValid = false;
                }
            }
        }

        if (isValid && edit.Plan.RejectsNull && value is null && edit.IsRequested)
        {
            errors.Add(edit, context.Messages.Format(Messages.Required, property.DisplayName));
            return false;
        }

        return isValid;
    }

    private static bool IsFirstPart(FieldEdit edit) => edit.Owner.Fields.Find(other => other.Plan.Path.Last == edit.Plan.Path.Last) == edit;

    private bool ValidateCollection(ObjectEdit owner, Member? member, string name)
    {
        var value = member!.Get(owner.Result!);
        var results = (member is Property property ? rules.Of(property) : [])
            .Where(rule => !rule.IsImplicit && Fails(rule, value)).SelectMany(rule => Run(rule, owner.Result, value)).ToList();
        results.ForEach(result => errors.Add(name, result.Message));
        return results.Count == 0;
    }

    private bool ValidateObject(ObjectEdit node, object instance)
    {
        var isValid = true;
        foreach (var rule in rules.Of(node.Type!))
        {
            // A rule for one handler, such as publishing, must hold even where that post changes nothing.
            if (!rule.IsImplicit && (node.IsChanged || node.IsNew || rule.Handlers is not null) && Fails(rule, instance))
            {
                foreach (var result in Run(rule, null, instance))
                {
                    errors.Add(node, result.MemberName, result.Message);
                    isValid = false;
                }
            }
        }

        return isValid;
    }

    /// <summary>False only where the rule is known to pass, or not to apply.</summary>
    private bool Fails(Rule rule, object? value)
    {
        try
        {
            return rule.HoldsFor(context.Handler) && rule.Screen?.IsValid(value) != true;
        }
        catch (Exception exception) when (exception is OverflowException or RegexMatchTimeoutException)
        {
            return true;
        }
    }

    private List<ModelValidationResult> Run(Rule rule, object? container, object? value)
    {
        try
        {
            return [.. rule.Validator.Validate(new(context.Action, rule.Metadata, context.Store.Types.Metadata, container, value))];
        }
        catch (Exception exception) when (exception is OverflowException or RegexMatchTimeoutException)
        {
            // [Range(1, 10)] converts a decimal to int and overflows; a pattern can time out. Both are the input's doing.
            return [new(null, rule.Metadata.ModelBindingMessageProvider.UnknownValueIsInvalidAccessor(rule.Metadata.GetDisplayName()))];
        }
    }
}
