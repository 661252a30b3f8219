using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Prebind.Testing;

await using var app = new WebApplicationFactory<ShopDb>().WithWebHostBuilder(host => host.ConfigureLogging(logs => logs.ClearProviders()));
using var scope = app.Services.CreateScope();
var db = scope.ServiceProvider.GetRequiredService<ShopDb>();

var form = await app.CreateClient().OpenFormAsync("/Edit");
var reply = await form.Set("Product.Name", "Teapot").Set("Product.Price", "12.5").SubmitAsync();
PrintStored();
Console.WriteLine($"Unstored: {reply.GetForm().Audit().Count}");

var page = new EditModel(db) { Product = db.Products.Single() };
using var test = new PageModelTest(page, db);
await test.PostAsync(("Product.Name", "Urn"));
await page.OnPostAsync();
PrintStored();

void PrintStored()
{
    var stored = db.Products.AsNoTracking().Single();
    Console.WriteLine($"Stored: {stored.Name} {stored.Price}");
}
