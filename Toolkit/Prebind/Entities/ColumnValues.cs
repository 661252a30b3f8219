using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>Which values a property's column holds.</summary>
internal static class ColumnValues
{
    public static bool TakesOnlyUtc(IProperty property) => property.FindTypeMapping()
        is RelationalTypeMapping { StoreTypeNameBase: "timestamp with time zone" or "timestamptz", Converter: null };

    /// <summary>Whether the app's converter makes UTC of a time that has no Kind, or else takes only UTC.</summary>
    public static bool ReadsAsUtc(IProperty property) =>
        ClrTypes.Underlying(property.ClrType) == typeof(DateTime) && property.FindTypeMapping()?.Converter is { } converter
        && (KindAfterStoring(DateTimeKind.Unspecified, converter) ?? KindAfterStoring(DateTimeKind.Utc, converter)) == DateTimeKind.Utc;

    /// <summary>Null where there is none, or where it is a limit on what a converter makes of the value.</summary>
    public static ColumnLimit? LimitOf(IProperty property)
    {
        var mapping = property.FindTypeMapping();
        if (mapping?.Converter is not null)
        {
            return null;
        }

        var column = mapping as RelationalTypeMapping;
        var type = ClrTypes.Underlying(property.ClrType);
        if (type == typeof(string) && (property.GetMaxLength() ?? column?.Size) is > 0 and var length)
        {
            return new LengthLimit(length, CountsCodeUnits: column?.StoreTypeNameBase is "nvarchar" or "nchar");
        }

        var precision = property.GetPrecision() ?? column?.Precision ?? 0;
        var scale = property.GetScale() ?? column?.Scale ?? 0;
        var isLimited = type == typeof(decimal) && precision is > 0 and <= DigitLimit.MostDigits && scale >= 0 && scale <= precision;
        return isLimited ? new DigitLimit(precision, scale) : null;
    }

    /// <summary>Null where the converter refuses such a time, which the app may do with any exception.</summary>
    private static DateTimeKind? KindAfterStoring(DateTimeKind kind, ValueConverter converter)
    {
        try
        {
            var stored = converter.ConvertToProvider(new DateTime(2001, 2, 3, 4, 5, 6, kind));
            return (converter.ConvertFromProvider(stored) as DateTime?)?.Kind;
        }
        catch (Exception)
        {
            return null;
        }
    }
}
