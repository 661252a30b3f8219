using System.Text.RegularExpressions;

namespace Toolkit.Tests.Manual;

/// <summary>Holds the source to what docs/architecture.md says of it.</summary>
public partial class ArchitectureTests
{
    private static readonly string Core = Repository.PathOf("Toolkit/Prebind");

    /// <summary>The folders in the order of the page's table.</summary>
    private static string[] Folders =>
        [.. FolderRow().Matches(File.ReadAllText(Repository.PathOf("docs/architecture.md"))).Select(row => row.Groups[1].Value)];

    [Fact]
    public void Table_lists_every_folder() => Assert.Equal(
        SourceFiles(Core).Select(file => Path.GetRelativePath(Core, Path.GetDirectoryName(file)!).Replace('\\', '/')).Distinct().Order(),
        Folders.Append(".").Order());

    [Fact]
    public void Folders_depend_one_way()
    {
        var order = Folders;
        foreach (var (index, folder) in order.Index())
        {
            var code = string.Concat(Directory.GetFiles(Path.Combine(Core, folder), "*.cs").Select(File.ReadAllText));
            Assert.All(order[(index + 1)..], later => Assert.DoesNotContain($"using Prebind.{later.Replace('/', '.')};", code));
            Assert.Equal(folder.StartsWith("Entities", StringComparison.Ordinal), code.Contains("using Microsoft.EntityFrameworkCore"));
            Assert.Equal(folder == "Pages", code.Contains("using Microsoft.AspNetCore.Mvc.RazorPages"));
        }
    }

    /// <summary>The formatter does not enforce <c>max_line_length</c>.</summary>
    [Fact]
    public void Source_lines_fit_140_columns() => Assert.Empty(
        from file in SourceFiles(Repository.PathOf("Toolkit"))
        from line in File.ReadLines(file).Index()
        where line.Item.Length > 140
        select $"{Path.GetFileName(file)}:{line.Index + 1}");

    private static IEnumerable<string> SourceFiles(string folder) => Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
        .Where(file => !Path.GetRelativePath(folder, file).Split(Path.DirectorySeparatorChar).Contains("obj"));

    [GeneratedRegex(@"^\| `([\w/]+)/` \|", RegexOptions.Multiline)]
    private static partial Regex FolderRow();
}
