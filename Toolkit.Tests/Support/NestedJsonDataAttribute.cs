using System.Reflection;
using Xunit.Sdk;

namespace Toolkit.Tests.Support;

/// <summary>A case that changes a collection inside an owned JSON object.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class NestedJsonDataAttribute(params object?[] data) : DataAttribute
{
    public override string? Skip =>
        TestDatabase.IsMariaDb ? "MariaDB's provider stores such a collection as a string that it cannot read, with plain EF Core too." : null;

    public override IEnumerable<object?[]> GetData(MethodInfo testMethod) => [data];
}
