using System.Text.RegularExpressions;

namespace Toolkit.Tests.Manual;

/// <summary>Holds the README and docs/ to the code. With <c>PREBIND_UPDATE_DOCS</c> set, it copies the samples in instead.</summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        ["README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Samples_are_the_code_that_is_compiled_and_tested(string page)
    {
        var text = File.ReadAllText(Repository.PathOf(page));

        var expected = Sample()
            .Replace(text, sample => sample.Groups["head"].Value + SourceOf(sample.Groups["file"].Value, sample.Groups["region"].Value) + "\n```");

        if (Environment.GetEnvironmentVariable("PREBIND_UPDATE_DOCS") is not null)
        {
            File.WriteAllText(Repository.PathOf(page), text = expected);
        }

        Assert.Equal(expected, text);
        Assert.DoesNotMatch("```(csharp|cshtml|js)", Sample().Replace(text, ""));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_to_files(string page) => Assert.All(
        Link().Matches(File.ReadAllText(Repository.PathOf(page))),
        link => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.PathOf(page))!, link.Groups[1].Value)), link.Value));

    private static string SourceOf(string file, string region)
    {
        var lines = File.ReadAllLines(Repository.PathOf(file)).AsEnumerable();
        if (region.Length > 0)
        {
            lines = lines.SkipWhile(line => !Regex.IsMatch(line, $@"#region {region}( |$)")).Skip(1)
                .TakeWhile(line => !line.Contains("#endregion", StringComparison.Ordinal));
        }

        var indent = lines.Where(line => line.Length > 0).Min(line => line.Length - line.TrimStart().Length);
        return string.Join('\n', lines.Select(line => line.Length > 0 ? line[indent..] : line));
    }

    [GeneratedRegex(@"(?<head><!-- (?<file>[^ #]+)(#(?<region>\S+))? -->\n```\w+\n).*?```", RegexOptions.Singleline)]
    private static partial Regex Sample();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();
}
