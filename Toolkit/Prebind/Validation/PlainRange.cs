using System.ComponentModel.DataAnnotations;

namespace Prebind.Validation;

/// <summary>
/// The numbers that a <see cref="RangeAttribute"/> is sure to accept. The attribute itself converts and boxes each value that it is
/// given, and a large form has thousands.
/// </summary>
internal sealed class PlainRange(double least, double most, bool takesFractions)
{
    /// <summary>Null for any other attribute, and for a range that excludes a limit or gives its limits as text.</summary>
    public static PlainRange? Of(ValidationAttribute? attribute) => attribute switch
    {
        not RangeAttribute { MinimumIsExclusive: false, MaximumIsExclusive: false } => null,
        RangeAttribute { Minimum: int least, Maximum: int most } => new PlainRange(least, most, takesFractions: false),
        RangeAttribute { Minimum: double least, Maximum: double most } range when range.OperandType == typeof(double) =>
            new PlainRange(least, most, takesFractions: true),
        _ => null,
    };

    /// <summary>False also where only the attribute can tell.</summary>
    public bool Contains(object? value) => value switch
    {
        int whole => Contains(whole),
        decimal fraction => takesFractions && Contains((double)fraction),
        double fraction => takesFractions && Contains(fraction),
        _ => false,
    };

    private bool Contains(double number) => number >= least && number <= most;
}
