using System.Collections;
using System.Globalization;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Seals;

namespace Prebind.Pages;

/// <summary>Writes each field's outcome into a request's trace, for the inspector.</summary>
internal sealed class FieldTracer(IncomingForm form, ModelStateDictionary modelState)
{
    private const int MaxFields = 300;
    private const int MaxLength = 200;
    private const string Masked = "••••";
    private const string Untouched = "untouched";

    public void Complete(RequestTrace trace, BoundObjects objects, string reply)
    {
        var refusal = form.IsRefused ? $" The seal is {form.Refusals[^1].Reason}, so nothing was written." : "";
        var saved = objects.All.Exists(bound => bound is { Patch: not null, Stage: Stage.Saved }) ? " Saved." : "";
        trace.Outcome = reply + refusal + saved;
        foreach (var bound in objects.All)
        {
            var edits = bound.Patch?.Fields.Where(edit => edit.Outcome != Outcome.Ignored) ?? [];
            var fields = bound.Ignored.Select(Describe).Concat(edits.Select(Describe));
            trace.Fields.AddRange(fields.OrderBy(field => field.Verdict == Untouched).Take(MaxFields));
        }
    }

    private static bool IsSecret(FieldEdit edit) => edit.Field.Has(FieldFlags.Secret) || edit.Control.Kind == ControlKind.Password
        || Property.LooksSecret(edit.Name) || edit.Plan.Path.Property.IsSecret;

    private static string TextOf(object? value) => value is IEnumerable items and not string
        ? string.Join(", ", items.Cast<object?>().Take(MaxLength).Select(TextOf))
        : Convert.ToString(value ?? "null", CultureInfo.InvariantCulture) ?? "";

    private static string Shorten(string text) => text.Length > MaxLength ? text[..MaxLength] + "…" : text;

    // Nothing says what kind of control an ignored field had, so its value might be a password's.
    private FieldTrace Describe(IgnoredField field)
    {
        var posted = Property.LooksSecret(field.Name) ? Masked : Shorten(form.Values[field.Name].ToString());
        return new FieldTrace(Shorten(field.Name), posted, Stored: "", "ignored", field.Reason.ToString());
    }

    private FieldTrace Describe(FieldEdit edit)
    {
        var isSecret = IsSecret(edit);

        // The handler may have added an error of its own.
        var error = edit.Error ?? modelState[edit.Name]?.Errors.FirstOrDefault()?.ErrorMessage;
        var (verdict, reason) = edit switch
        {
            { Conflict: not null } => ("conflict", "someone else changed it"),
            _ when edit.Outcome == Outcome.Error || error is not null => ("invalid", isSecret ? "" : error ?? ""),
            { Outcome: Outcome.Written, Intent: Intent.Changed } => ("written", "the user changed it"),
            { Outcome: Outcome.Written } => ("written", "it was prefilled, or the object is new"),
            { IsRequested: true } => (Untouched, "it has that value already"),
            { Intent: Intent.AsShown } => (Untouched, "posted as shown"),
            _ => (Untouched, "not posted"),
        };
        var wasShown = edit.IsQuoted || edit.Plan.Path.DigestOf(edit.Old) == edit.Field.Loaded;
        var posted = isSecret ? Masked : Shorten(edit.Text.ToString());
        var stored = isSecret || !wasShown ? Masked : Shorten(TextOf(edit.Old));
        return new FieldTrace(Shorten(edit.Name), posted, stored, verdict, Shorten(reason));
    }
}
