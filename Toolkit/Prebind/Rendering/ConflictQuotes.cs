using System.Collections;
using System.Globalization;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Rendering;

/// <summary>
/// Lets a conflict's message quote the other editor's value where the form would show that value. To find out, the form is rendered once
/// with their values in place, and what its controls then show is all that may be quoted.
/// </summary>
internal sealed class ConflictQuotes(IEnumerable<Patch> patches, ModelStateDictionary modelState, Messages messages, TimeZoneInfo? zone)
{
    private readonly List<FieldEdit> _conflicts = [.. patches.SelectMany(patch => patch.Faulty).Where(CanBeQuoted)];

    /// <summary>Rewords the messages, and tells whether any has changed.</summary>
    /// <param name="form">The form as it was rendered with the user's values.</param>
    /// <param name="renderAgain">Renders it from the objects as they are at that moment.</param>
    public async ValueTask<bool> TryQuoteAsync(RenderedForm form, Func<Task<RenderedForm>> renderAgain)
    {
        if (_conflicts.Count == 0)
        {
            return false;
        }

        var withTheirs = await WithTheirValuesAsync(renderAgain);
        foreach (var edit in _conflicts)
        {
            var row = edit.Owner.Row.Result!;
            var name = edit.Control.Name;
            if (withTheirs.Find(row, name) is { } control && MessageFor(edit, control, form.Find(row, name)) is { } message)
            {
                Reword(edit, control.Name, message);
            }
        }

        return _conflicts.Exists(edit => edit.IsQuoted);
    }

    private static bool CanBeQuoted(FieldEdit edit) => edit is { Conflict: not null, IsQuoted: false, Owner.Result: not null }
        && edit.Plan is { Writer: not Elements, Path.Rest: "" } && !edit.Field.Has(FieldFlags.FromTemplate);

    private async Task<RenderedForm> WithTheirValuesAsync(Func<Task<RenderedForm>> render)
    {
        var mine = _conflicts.ConvertAll(edit => edit.Plan.Path.Read(edit.Owner.Row.Result));
        try
        {
            _conflicts.ForEach(edit => Put(edit.Owner.Row.Result, edit.Plan.Path.Steps, edit.Conflict!.StoredValue));
            return await render();
        }
        finally
        {
            foreach (var (edit, value) in _conflicts.Zip(mine))
            {
                Put(edit.Owner.Row.Result, edit.Plan.Path.Steps, value);
            }
        }
    }

    /// <summary>Sets a value for the view to read, without running the model's setters where that can be done.</summary>
    private static void Put(object? owner, ReadOnlySpan<Member> steps, object? value)
    {
        if (owner is null)
        {
            return;
        }

        var present = steps[0].Get(owner);
        if (steps.Length > 1)
        {
            // A struct was read as a copy, which has to be put back.
            Put(present, steps[1..], value);
            if (present is ValueType)
            {
                Put(owner, steps[..1], present);
            }
        }
        else if (steps[0] is Property { IsComputed: false } property && (value is not null || property.Metadata.IsReferenceOrNullableType))
        {
            property.SetQuietly(owner, value);
        }
        else if (steps[0] is Item item && item.Exists(owner) && value is not null)
        {
            (owner as IDictionary)?[item.Key] = value;
            (owner as IList)?[(int)item.Key] = value;
        }
    }

    private string? MessageFor(FieldEdit edit, FormField withTheirs, FormField? withMine)
    {
        var field = edit.Plan.DisplayName;
        if (withTheirs.Kind is ControlKind.Password or ControlKind.Hidden or ControlKind.File)
        {
            return null;
        }

        // An empty control proves nothing by itself. This one showed the value that has been cleared.
        if (edit.Conflict!.StoredValue is null or "")
        {
            return !edit.Field.Has(FieldFlags.Secret) ? messages.Format(Messages.ConflictEmptied, field) : null;
        }

        return TextOf(edit, withTheirs, withMine) is { Length: > 0 } text ? messages.Format(Messages.Conflict, field, text) : null;
    }

    private string? TextOf(FieldEdit edit, FormField withTheirs, FormField? withMine)
    {
        var theirs = edit.Conflict!.StoredValue!;
        var shown = withTheirs.Shown();
        if (withTheirs.Main is { Kind: ControlKind.Select, Options: { } options })
        {
            // Where the view selects nothing, the seal selects the stored value's option.
            var option = ValueText.OptionFor(withTheirs, edit.Plan.LinkedType?.Key[0].Get(theirs) ?? theirs);
            return option is { IsSelected: true } || !options.Exists(other => other.IsSelected) ? option?.Label : null;
        }

        // A control that shows the same for both values shows neither.
        if (edit.IsWrite && withMine is { } mine && mine.Shown() == shown)
        {
            return null;
        }

        if (edit.Control.IsZoned && zone is not null && ZonedTime.InstantOf(theirs) is { } instant)
        {
            return InUsersCulture(ZonedTime.ClockFor(shown.ToString(), instant, zone), "{0:G}");
        }

        return (withTheirs.Kind, theirs) switch
        {
            (ControlKind.Checkbox, bool) => theirs.ToString(),
            (ControlKind.Radio, Enum) when shown.Count > 0 => theirs.ToString(),
            (_, string text) => withTheirs.Shows(text) ? text : null,
            (ControlKind.Date, _) => InUsersCulture(DateText.Parse(shown.ToString(), CultureInfo.InvariantCulture), "{0:d}"),
            (ControlKind.DateTime, _) => InUsersCulture(DateText.Parse(shown.ToString(), CultureInfo.InvariantCulture), "{0:G}"),
            _ => string.Join(", ", shown.ToArray()),
        };
    }

    private static string InUsersCulture(DateTime? time, string format) => ValueText.Show(time, CultureInfo.CurrentCulture, format);

    private void Reword(FieldEdit edit, string name, string message)
    {
        if (modelState[name]?.Errors is { } errors && errors.FirstOrDefault(error => error.ErrorMessage == edit.Error) is { } unquoted)
        {
            errors[errors.IndexOf(unquoted)] = new ModelError(message);
            edit.Error = message;
            edit.IsQuoted = true;
        }
    }
}
