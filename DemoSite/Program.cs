using DemoSite.Pages.Books;
using Microsoft.Extensions.Configuration.Json;
using Microsoft.Extensions.FileProviders;

var builder = WebApplication.CreateBuilder(args);

// The settings are at the top of the repository, and the build copies them beside the program.
builder.Configuration.Sources.Insert(
    0, new JsonConfigurationSource { Path = "appsettings.json", FileProvider = new PhysicalFileProvider(AppContext.BaseDirectory) });

builder.Services.AddDemoStorage(builder.Configuration);
builder.Services.AddAutoMapper(mapper => mapper.AddProfile<BookProfile>());
builder.Services.AddRazorPages()
    .AddPrebind(options =>
    {
        options.Strict = true;
        options.TimeZone = UserZones.Of;
        options.AddHooks<LayoutHooks>();
        builder.Configuration.GetSection("Prebind").Bind(options);
    })
    .AddPrebindAutoMapper();

var app = builder.Build();
await using (var scope = app.Services.CreateAsyncScope())
{
    await scope.ServiceProvider.GetRequiredService<DemoDb>().Database.MigrateAsync();
}

app.UseStatusCodePagesWithReExecute("/Status", "?code={0}");
app.UseRequestLocalization("en-US", "de-DE");
app.Use((http, next) =>
{
    http.Response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";
    return next(http);
});
app.UseStaticFiles();
app.MapRazorPages();
await app.RunAsync();
