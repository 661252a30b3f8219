using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Hosting;

/// <summary>Writes a request's verdicts into its trace for the inspector.</summary>
internal static class FieldTracer
{
    private const int MaxFields = 300;
    private const int MaxLength = 200;
    private const string Masked = "••••";

    public static void Complete(RequestTrace trace, PageRequest request, IActionResult result)
    {
        trace.Outcome = $"{result.GetType().Name}, status {request.Http.Response.StatusCode}."
            + (request.Post.Refusal is { } refusal ? $" The seal is {refusal.Reason}, so nothing was written." : "")
            + (request.Targets.Exists(target => target is { Patch: not null, Journal.IsSaved: true }) ? " Saved." : "");
        foreach (var target in request.Targets)
        {
            // Nothing says what kind of control an ignored field had, so its value might be a password's.
            var ignored = target.Ignored.Select(field => new FieldTrace(
                Shorten(field.Name),
                LooksSecret(field.Name) ? Masked : Shorten(request.Post.Form[field.Name].ToString()),
                "",
                "ignored",
                field.Reason.ToString()));
            var fields = target.Patch?.Fields.Where(edit => edit.Verdict != Verdict.Ignored).Select(edit => Describe(edit, request)) ?? [];
            trace.Fields.AddRange(ignored.Concat(fields).OrderBy(field => field.Verdict == "untouched").Take(MaxFields));
        }
    }

    private static FieldTrace Describe(FieldEdit edit, PageRequest request)
    {
        var isSecret = (edit.Field.Flags & FieldFlags.Secret) != 0 || edit.Field.Control.Kind == ControlKind.Password || LooksSecret(edit.Name)
            || edit.Plan.Path.Property.Metadata.DataTypeName == nameof(DataType.Password);
        var error = edit.Error ?? request.Context.ModelState[edit.Name]?.Errors.FirstOrDefault()?.ErrorMessage;
        var (verdict, reason) = edit switch
        {
            { Conflict: not null } => ("conflict", "someone else changed it"),
            _ when error is not null => ("invalid", isSecret ? "" : error),
            { Verdict: Verdict.Written } =>
                ("written", edit.Posted.State == FieldState.Changed ? "the user changed it" : "it was prefilled, or the object is new"),
            { IsRequested: true } => ("untouched", "it has that value already"),
            _ => ("untouched", edit.Posted.State == FieldState.AsShown ? "posted as shown" : "not posted"),
        };
        var wasShown = edit.IsQuoted || edit.Plan.Path.DigestOf(edit.Old) == edit.Field.Loaded;
        var posted = isSecret ? Masked : Shorten(edit.Text.ToString());
        var stored = isSecret || !wasShown ? Masked : Shorten(TextOf(edit.Old));
        return new(Shorten(edit.Name), posted, stored, verdict, Shorten(reason));
    }

    private static bool LooksSecret(string name) =>
        name.Contains("pass", StringComparison.OrdinalIgnoreCase) || name.Contains("secret", StringComparison.OrdinalIgnoreCase);

    private static string TextOf(object? value) => value is IEnumerable items and not string
        ? string.Join(", ", items.Cast<object?>().Take(MaxLength).Select(TextOf))
        : Convert.ToString(value ?? "null", CultureInfo.InvariantCulture) ?? "";

    private static string Shorten(string text) => text.Length > MaxLength ? text[..MaxLength] + "…" : text;
}
