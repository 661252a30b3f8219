namespace Prebind;

/// <summary>
/// Keeps a page property between requests, for this user in this browser, until
/// <see cref="PrebindPageExtensions.EndSession"/>. Pages share it by the property's name. A stored entity is kept by key.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class KeepInSessionAttribute : Attribute
{
    /// <summary>Whether each tab has a value of its own, named by the <c>draft</c> query value.</summary>
    public bool PerTab { get; set; }
}
