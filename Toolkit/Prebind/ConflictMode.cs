namespace Prebind;

/// <summary>What happens when someone else changed an object after its form was rendered.</summary>
public enum ConflictMode
{
    /// <summary>
    /// <see cref="Row"/> for an entity with a concurrency token, <see cref="Overwrite"/> for an object that is no entity and has no key,
    /// else <see cref="Merge"/>.
    /// </summary>
    Default,

    /// <summary>Only a field that both changed, differently, is a conflict.</summary>
    Merge,

    /// <summary>Any change to the row is a conflict.</summary>
    Row,

    /// <summary>The fields that this user changed win. Other fields keep their stored values.</summary>
    Overwrite,
}
