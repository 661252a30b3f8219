using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Options;

namespace Prebind.Testing.Hosting;

/// <summary>A policy that the test has not added is one that its user does not meet, and no error.</summary>
internal sealed class UnmetPolicies(IOptions<AuthorizationOptions> options) : DefaultAuthorizationPolicyProvider(options)
{
    private static readonly AuthorizationPolicy Unmet = new AuthorizationPolicyBuilder().RequireAssertion(_ => false).Build();

    public override async Task<AuthorizationPolicy?> GetPolicyAsync(string policyName) => await base.GetPolicyAsync(policyName) ?? Unmet;
}
