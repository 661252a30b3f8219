using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Metadata;

namespace Prebind.Validation;

internal static class FormErrors
{
    /// <summary>Adds an error unless it is there already. An error of no field has the key <c>""</c>.</summary>
    public static void AddOnce(this ModelStateDictionary modelState, string name, string message)
    {
        var key = ModelKeys.Fits(name) ? name : "";
        if (modelState[key]?.Errors.Any(error => error.ErrorMessage == message) != true)
        {
            modelState.TryAddModelError(key, message);
        }
    }
}
