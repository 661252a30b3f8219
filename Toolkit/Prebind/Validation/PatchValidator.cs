using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Sealing;

namespace Prebind.Validation;

/// <summary>
/// Validates the form's editable fields on their resulting values, then each object's own rules. Only a stored row's own untouched
/// values may go unchecked, so a client gains nothing by leaving a field out.
/// </summary>
internal sealed class PatchValidator(BindContext context, RuleCatalog rules, ErrorReporter errors)
{
    public void Validate(Patch patch) => Validate(patch.Root, patch.Root.Result);

    private bool Validate(ObjectEdit node, object? instance)
    {
        if (instance is null || node is ScopeEdit { IsRemoved: true })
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
            isValid &= ValidateChild(node.Children[i], instance);
        }

        for (var i = 0; i < node.Rows.Count; i++)
        {
            isValid &= ValidateRows(node.Rows[i], instance);
        }

        // As in MVC, an object's own rules may rely on its fields being valid.
        return isValid && (node.Type is null || ValidateObject(node, instance));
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

        // The member's own rules hold for a dictionary or list, and for an object that is missing.
        if (child.Type is null || instance is null)
        {
            var hasStoredValue = !child.Parent!.IsNew && child.OwnFields().All(edit => edit.Plan.IsStored);
            isValid &= ValidateMember(owner, member, errors.NameOf(child), checksAll: child.IsChanged || !hasStoredValue);
        }

        return isValid;
    }

    private bool ValidateRows(RowsEdit rows, object owner)
    {
        var isValid = true;
        foreach (var row in rows.Rows)
        {
            isValid &= Validate(row, row.Result);
        }

        // Rules such as [MinLength] hold for a collection where the post could add or remove.
        var isRearranged = rows.Shown.Count > 0 || rows.Rows.Exists(row => row.IsRemoved);
        var hasStoredValue = rows.Plan.IsStored && !rows.Owner.IsNew;
        var couldAdd = rows.Posted!.Sealed.Template is not null || (!rows.Plan.Scope.Rules.IsSealed && !hasStoredValue);
        return ValidateMember(owner, rows.Property, rows.Name, checksAll: isRearranged || couldAdd) && isValid;
    }

    private bool Validate(FieldEdit edit, object instance)
    {
        if (edit.Plan.Path.Last is not Property property || (edit.Plan.Path.Rest.Length > 0 && !IsFirstPart(edit)))
        {
            return true;
        }

        if (property.IsBindingRequired && IsMissing(edit))
        {
            errors.Add(edit, property.Metadata.ModelBindingMessageProvider.MissingBindRequiredValueAccessor(property.Name));
            return false;
        }

        var isValid = true;
        var ownRules = rules.Of(property);
        var value = property.IsAutomatic && edit.Plan.Writer == property && edit.Verdict == Verdict.Written ? edit.New
            : ownRules.Length > 0 || edit.Plan.RejectsNull ? property.Get(instance)
            : null;
        value = value is "" && CountsAsBlank(edit, property) ? null : value;
        foreach (var rule in ownRules)
        {
            if (Applies(rule, edit) && Fails(rule, value))
            {
                foreach (var result in Run(rule, instance, value))
                {
                    errors.Add(edit, result.Message);
                    isValid = false;
                }
            }
        }

        if (isValid && edit.Plan.RejectsNull && value is null && (edit.IsRequested || IsNullForGood(edit)))
        {
            errors.Add(edit, context.Messages.Format(Messages.Required, property.DisplayName));
            return false;
        }

        return isValid;
    }

    private static bool Applies(Rule rule, FieldEdit edit)
    {
        if (edit.IsRequested || edit.Owner.IsNew || rule.Handlers is not null)
        {
            return true;
        }

        var isUncovered = edit.Posted.State == FieldState.Uncovered;
        if (!edit.HasStoredValue)
        {
            return !rule.IsImplicit || isUncovered;
        }

        return !rule.IsImplicit && !IsInUntouchedRow(edit) && (!isUncovered || rule.SpansFields);
    }

    /// <summary>
    /// A text that starts out empty is no less missing for being left out than for being posted blank.
    /// An unsealed object that is not stored, such as a filter, keeps its defaults as it does in MVC.
    /// </summary>
    private static bool CountsAsBlank(FieldEdit edit, Property property) =>
        edit.Posted.State == FieldState.Uncovered && !edit.HasStoredValue && property.Metadata.ConvertEmptyStringToNull
        && (edit.Plan.IsStored || edit.Plan.Scope.Rules.IsSealed);

    /// <summary>Whether the post has nothing for the member, and no stored value may stand in.</summary>
    private static bool IsMissing(FieldEdit edit)
    {
        var mayKeepStored = edit.HasStoredValue && (edit.Posted.State == FieldState.Uncovered || IsInUntouchedRow(edit));
        return !edit.Posted.IsPresent && !mayKeepStored
            && !edit.Owner.Fields.Exists(part => part.Plan.Path.Last == edit.Plan.Path.Last && part.Posted.IsPresent);
    }

    // EF Core fills a new row's keys and navigations from each other when it saves.
    private static bool IsNullForGood(FieldEdit edit) => edit.Owner.IsNew && edit.Plan.Shape is { Kind: ShapeKind.Value, Stored: not { Link: not null } };

    private static bool IsInUntouchedRow(FieldEdit edit) => edit.Owner.Scope is { Parent: not null, Posted.IsTouched: false };

    private static bool IsFirstPart(FieldEdit edit) => edit.Owner.Fields.Find(other => other.Plan.Path.Last == edit.Plan.Path.Last) == edit;

    /// <summary>Runs the rules of a member that holds an object or a collection: all of them, or only the handler's own.</summary>
    private bool ValidateMember(object owner, Member member, string name, bool checksAll)
    {
        var value = member.Get(owner);
        var results = (member is Property property ? rules.Of(property) : [])
            .Where(rule => !rule.IsImplicit && (checksAll || rule.Handlers is not null) && Fails(rule, value))
            .SelectMany(rule => Run(rule, owner, value)).ToList();
        results.ForEach(result => errors.Add(name, result.Message));
        return results.Count == 0;
    }

    private bool ValidateObject(ObjectEdit node, object instance)
    {
        var isValid = true;
        foreach (var rule in rules.Of(node.Type!))
        {
            // A rule for one handler, such as publishing, must hold even where that post changes nothing.
            if (!rule.IsImplicit && (node.IsChanged || node.IsNew || rule.Handlers is not null || HasUnstoredValues(node)) && Fails(rule, instance))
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

    /// <summary>A nested object that a hook supplied, and that is posted as it was shown, counts as stored.</summary>
    private static bool HasUnstoredValues(ObjectEdit node) => node is ScopeEdit scope
        ? !scope.Plan.IsStored || scope.OwnFields().Any(edit => !edit.Plan.IsStored)
        : node.Fields.Exists(edit => !edit.Plan.IsStored && edit.Posted.State != FieldState.AsShown);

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
