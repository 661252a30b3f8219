using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Prebind.Loading;

/// <summary>
/// The binder that Prebind's attributes name to MVC. <c>AddPrebind</c> takes their members away from MVC,
/// so it runs only in an app that forgot the call, or for a controller.
/// </summary>
internal sealed class MissingSetupBinder : IModelBinder
{
    public const string Message = "Prebind is not set up. Add `builder.Services.AddRazorPages().AddPrebind();` to Program.cs.";

    public static InvalidOperationException OnController(ControllerActionDescriptor action) => new(
        $"`{action.ControllerTypeInfo.Name}` has one of Prebind's attributes, but Prebind does not serve controllers. "
        + "Move the form to a Razor Page, or remove the attribute.");

    public Task BindModelAsync(ModelBindingContext bindingContext) =>
        throw (bindingContext.ActionContext.ActionDescriptor is ControllerActionDescriptor action
            ? OnController(action)
            : new InvalidOperationException(Message));
}
