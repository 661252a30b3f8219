namespace Prebind.Metadata;

/// <summary>The most that a column holds.</summary>
internal abstract record ColumnLimit
{
    public abstract bool IsExceededBy(object? value);
}

/// <param name="Characters">The most characters.</param>
/// <param name="CountsCodeUnits">Whether a character beyond UTF-16's first plane counts twice, as in SQL Server's nvarchar.</param>
internal sealed record LengthLimit(int Characters, bool CountsCodeUnits) : ColumnLimit
{
    public override bool IsExceededBy(object? value) =>
        value is string text && text.Length > Characters && (CountsCodeUnits || text.EnumerateRunes().Count() > Characters);
}

/// <summary>A database rounds a number to the scale, and then refuses it if it has too many digits.</summary>
internal sealed record DigitLimit(int Precision, int Scale) : ColumnLimit
{
    /// <summary>The most digits that a <see cref="decimal"/> is sure to hold.</summary>
    public const int MostDigits = 28;

    public decimal Largest { get; } = Enumerable.Repeat(9m, Precision).Aggregate((all, digit) => (all * 10) + digit)
        * new decimal(1, 0, 0, isNegative: false, (byte)Scale);

    public override bool IsExceededBy(object? value) =>
        value is decimal number && Math.Abs(Math.Round(number, Scale, MidpointRounding.AwayFromZero)) > Largest;
}
