using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Prebind.Loading;

/// <summary>
/// The binder that Prebind's attributes name to MVC. <c>AddPrebind</c> takes their members away from MVC,
/// so it runs only in an app that forgot the call.
/// </summary>
internal sealed class MissingSetupBinder : IModelBinder
{
    public const string Message = "Prebind is not set up. Add `builder.Services.AddRazorPages().AddPrebind();` to Program.cs.";

    public Task BindModelAsync(ModelBindingContext bindingContext) => throw new InvalidOperationException(Message);
}
