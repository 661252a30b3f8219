namespace Prebind.Testing;

/// <summary>A control that a view offers for editing, and whose value would not be stored.</summary>
public sealed class UnstoredControl
{
    internal UnstoredControl(string name, string reason)
    {
        Name = name;
        Reason = reason;
    }

    /// <summary>Its name. For one without a name, its id after a <c>#</c>, or else its tag.</summary>
    public string Name { get; }

    /// <summary>Why, in words for the app's developer.</summary>
    public string Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Reason}";
}
