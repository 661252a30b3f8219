using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Options;

namespace Prebind.Seals;

/// <summary>Finds the culture that a seal names. Apps change their cultures' separators, so it looks for the app's own first.</summary>
internal sealed class SealCultures(IOptions<RequestLocalizationOptions> localization)
{
    private const int MostCultures = 1000;

    private readonly ConcurrentDictionary<string, CultureInfo> _rendered = new();

    /// <summary>The name to seal.</summary>
    public string NameOf(CultureInfo culture)
    {
        if (!_rendered.ContainsKey(culture.Name) && _rendered.Count < MostCultures)
        {
            _rendered.TryAdd(culture.Name, culture);
        }

        return culture.Name;
    }

    public CultureInfo Of(Seal? seal)
    {
        if (seal?.Culture is not { } name || name == CultureInfo.CurrentCulture.Name)
        {
            return CultureInfo.CurrentCulture;
        }

        return _rendered.GetValueOrDefault(name)
            ?? localization.Value.SupportedCultures?.FirstOrDefault(culture => culture.Name == name)
            ?? CultureInfo.GetCultureInfo(name);
    }
}
