using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Posts;
using Prebind.Validation;

namespace Prebind.Pages;

/// <summary>Whether a request's form may be stored, as things stand.</summary>
internal sealed class Verdict(ModelStateDictionary modelState, IncomingForm form, BoundObjects objects, Ending ending, Messages messages)
{
    /// <summary>Whether this very post has been stored before, by another request.</summary>
    public bool IsRepeat { get; set; }

    public bool MayStore() => !IsRepeat && IsValid();

    public bool IsValid()
    {
        RepeatBlockingErrors();
        return modelState.IsValid && !ending.IsRefused;
    }

    /// <summary>A handler may overrule a validation rule by removing its error, but not a refused seal or a conflict.</summary>
    public void RepeatBlockingErrors()
    {
        if (form.IsRefused)
        {
            modelState.AddOnce("", messages.Format(form.Refusals[^1].Message));
        }

        foreach (var bound in objects.All)
        {
            if (bound.Patch is { HasConflicts: true } patch)
            {
                new ErrorReporter(modelState, bound.Names, patch).Report(conflictsOnly: true);
            }
        }
    }
}
