namespace Benchmarks;

public static class SealSizes
{
    public static async Task PrintAsync()
    {
        await using var app = new App();
        (string Form, string Url)[] forms = [("20 fields", "/Customer/1"), ("1000 rows", "/Bind/1000"),
            ("a select of 1 key", "/Choices/1?count=1"), ("a select of 1000 keys", "/Choices/1?count=1000")];
        foreach (var (form, url) in forms)
        {
            Console.WriteLine(
                $"Seal of {form}: {(await app.FillAsync(url, _ => false)).Single(field => field.Key == "__Prebind").Value.Length} characters");
        }
    }
}
