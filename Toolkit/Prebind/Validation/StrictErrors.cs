using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Validation;

/// <summary>Under <see cref="PrebindOptions.Strict"/>, makes an error of each change that would be ignored.</summary>
/// <param name="messages">For the app's users.</param>
/// <param name="namesRemedy">Whether the app's developer is the one who reads the errors.</param>
internal sealed class StrictErrors(Messages messages, bool namesRemedy)
{
    /// <summary>More than a form has ever lost at once. ModelState takes only so many, and a client chooses the names.</summary>
    private const int MostErrors = 150;

    private const string MissingRowRemedy =
        "To remove a row, post its `_remove` field: `<input type=\"checkbox\" name=\"Lines[0]._remove\" value=\"true\">`. "
        + "If a script only hides or disables the row, mark its controls `data-prebind=\"open\"`.";

    /// <summary>The control of such a change is often hidden or absent, so its error is the form's and quotes the user's text.</summary>
    public void Collect(BoundObject bound)
    {
        bound.Refusals.Clear();
        if (!bound.Target.IsStrict || bound.Stage == Stage.Refused)
        {
            return;
        }

        foreach (var field in bound.Ignored)
        {
            if (field.Edit is not { } edit || bound.Refusals.Count == MostErrors)
            {
                continue;
            }

            var message = string.IsNullOrEmpty(edit.Text)
                ? messages.Format(Messages.NotWritable, edit.Label)
                : messages.Format(Messages.NotWritableEntered, edit.Label, edit.Text);
            bound.Refusals.Add((edit.Place ?? "", namesRemedy ? $"{message} ({RemedyFor(field, bound.Target)})" : message));
        }

        if (namesRemedy && bound.Patch is { HasMissingRows: true })
        {
            bound.Refusals.Add(("", MissingRowRemedy));
        }
    }

    private static string RemedyFor(IgnoredField field, Target target) => field.Reason switch
    {
        _ when field.Edit!.IsStray =>
            $"The name `{field.Name}` leads to no member of `{target.Name}` that this control can write. "
            + $"If a partial view lost its prefix, render it with `<partial name=\"…\" for=\"{target.Name}.…\">`. "
            + "If the handler reads it, mark it `data-prebind=\"ignore\"`.",
        IgnoreReason.NotEditable =>
            $"`{field.Name}` was rendered hidden, read-only or disabled. If a script lets the user set it, mark it "
            + "`data-prebind=\"open\"`. If a script only computes it, mark it `data-prebind=\"ignore\"`.",
        IgnoreReason.NotOnForm when field.Name.Contains("].", StringComparison.Ordinal) =>
            $"The form had no control `{field.Name}`. To let rows be added, put `<template><input name=\"{TemplateName(field.Name)}\">"
            + "</template>` into it.",
        IgnoreReason.NotOnForm =>
            $"The form had no control `{field.Name}`. To let a script add it, put "
            + $"`<template data-prebind=\"open\"><input name=\"{field.Name}\"></template>` into the form.",
        IgnoreReason.Excluded =>
            $"`Only`, `Except` or an attribute leaves `{field.Name}` out, or it is in a new row of a type that cannot be created, "
            + "such as an abstract one. Allow it, or take its control off the form.",
        IgnoreReason.Policy => $"This user does not meet the [BindPolicy] of `{field.Name}`.",
        _ => $"`{field.Name}` is a key, a token, a generated value or the link to a parent, or has no public setter. "
            + "Render it `readonly`, or as `<input type=\"hidden\">`.",
    };

    private static string TemplateName(string name)
    {
        var close = name.LastIndexOf("].", StringComparison.Ordinal);
        return name[..Math.Max(0, name.LastIndexOf('[', close))] + Labels.Placeholder + name[(close + 1)..];
    }
}
