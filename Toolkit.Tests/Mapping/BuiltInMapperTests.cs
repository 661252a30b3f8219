using static Toolkit.Tests.Binding.RuleTests;

namespace Toolkit.Tests.Mapping;

public class BuiltInMapperTests : MappingBehaviours
{
    public record Stray(string Frist);

    public record Mistyped(string Count);

    [Fact]
    public void Member_with_nowhere_to_go_stops_start_up()
    {
        Assert.Contains("`Stray.Frist` has nowhere to go in `Account`. Did you mean `First`?", ErrorOf<Mapped<Account, Stray>>());
        Assert.Contains("`Mistyped.Count` is a `String`, but `Account.Count` is a `Int32`", ErrorOf<Mapped<Account, Mistyped>>());
    }

    protected override void AddMapper(IServiceCollection services)
    {
        // It needs no set-up.
    }
}
