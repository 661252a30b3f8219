namespace Toolkit.Tests.Support;

public sealed class MariaDbFactAttribute : FactAttribute
{
    public MariaDbFactAttribute() => Skip = TestDatabase.IsMariaDb ? null : "It needs MariaDB.";
}
