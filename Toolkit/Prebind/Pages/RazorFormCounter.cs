using Microsoft.AspNetCore.Mvc.Razor;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.TagHelpers;

namespace Prebind.Pages;

/// <summary>Notes that MVC's tag helpers have met a form. If Prebind's then has not, the app has not added it.</summary>
internal sealed class RazorFormCounter : ITagHelperInitializer<RenderAtEndOfFormTagHelper>
{
    public void Initialize(RenderAtEndOfFormTagHelper helper, ViewContext context) =>
        PageVisit.Of(context.HttpContext)?.HasRazorForm = true;
}
