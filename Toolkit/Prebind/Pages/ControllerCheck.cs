using System.Reflection;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Filters;
using Prebind.Loading;
using Prebind.Metadata;

namespace Prebind.Pages;

/// <summary>Makes a controller throw that has a hook or a kept property, which would otherwise do nothing without a word.</summary>
internal sealed class ControllerCheck : IApplicationModelProvider, IResourceFilter
{
    /// <summary>After the framework's own provider, which creates the model.</summary>
    public int Order => 0;

    public void OnProvidersExecuting(ApplicationModelProviderContext context)
    {
        foreach (var controller in context.Result.Controllers)
        {
            var members = controller.ControllerType.GetMembers(ClrTypes.AnyInstance | BindingFlags.Static)
                .Where(member => member.DeclaringType != typeof(ControllerBase) && member.DeclaringType != typeof(Controller));
            if (members.Any(member => PageMembers.IsMarked(member.GetCustomAttributes(inherit: false))))
            {
                controller.Filters.Add(this);
            }
        }
    }

    public void OnProvidersExecuted(ApplicationModelProviderContext context)
    {
    }

    public void OnResourceExecuting(ResourceExecutingContext context) =>
        throw MissingSetupBinder.OnController((ControllerActionDescriptor)context.ActionDescriptor);

    public void OnResourceExecuted(ResourceExecutedContext context)
    {
    }
}
