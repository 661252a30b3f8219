using Microsoft.AspNetCore.Http;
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

    /// <summary>
    /// A handler may overrule a validation rule by removing its error, but not a refused seal, a lost edit or a conflict.
    /// </summary>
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

            foreach (var (key, message) in bound.Refusals)
            {
                modelState.AddOnce(key, message);
            }
        }
    }

    /// <summary>No page can show a file as chosen, so a user who only mends the errors would save the form without it.</summary>
    public void AskForFilesAgain()
    {
        if (form.Values.Files.Count == 0 || modelState.IsValid || objects.All.Exists(bound => bound.Stage == Stage.Saved))
        {
            return;
        }

        var edits = objects.Patches.SelectMany(patch => patch.Fields).Where(edit => edit.Posted.Payload is not null).ToList();
        foreach (var file in form.Values.Files.Where(file => file.FileName.Length > 0))
        {
            // Its row may have another index now.
            var edit = edits.Find(edit => edit.Posted.Payload is IReadOnlyList<IFormFile> files && files.Contains(file));
            modelState.AddOnce(edit?.Name ?? file.Name, messages.Format(Messages.ChooseFileAgain, file.FileName));
        }
    }
}
