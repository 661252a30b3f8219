namespace Toolkit.Tests.Support;

public static class Modes
{
    /// <summary>Each case with <c>Strict</c> off and on.</summary>
    public static TheoryData<bool, string> With(params string[] cases)
    {
        var data = new TheoryData<bool, string>();
        foreach (var one in cases)
        {
            data.Add(false, one);
            data.Add(true, one);
        }

        return data;
    }
}
