namespace Toolkit.Tests.Support;

public static class Repository
{
    /// <summary>The checkout that these tests were built from.</summary>
    public static string Root { get; } = Find(new(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Prebind.slnx")) ? folder.FullName : Find(folder.Parent!);
}
