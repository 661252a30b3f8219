namespace Toolkit.Tests.Support;

/// <summary>A test of row locks or ambient transactions, which SQLite lacks. It runs in the passes on the database servers.</summary>
public sealed class ServerFactAttribute : FactAttribute
{
    public ServerFactAttribute() => Skip = TestDatabase.IsSqlite ? "It needs a database server." : null;
}
