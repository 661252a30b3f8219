using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Prebind.Diagnostics;
using Prebind.Entities;

namespace Prebind.Binding;

/// <summary>What binding needs of the request.</summary>
internal sealed record BindContext(
    ActionContext Action, EntityStore Store, Messages Messages, ILogger Logger, PrebindOptions Options, string Page, string Handler)
{
    public async ValueTask<bool> MeetsAsync(string policy, object resource)
    {
        var http = Action.HttpContext;
        return (await http.RequestServices.GetRequiredService<IAuthorizationService>().AuthorizeAsync(http.User, resource, policy)).Succeeded;
    }
}
