using System.Text;

namespace Toolkit.Tests.Security;

/// <summary>A good request as its parts, to be damaged at random and written as bytes.</summary>
internal sealed class RawRequest(string url, string cookie, string token, List<(string Name, string Value)> fields, string? json)
{
    private static readonly string[] Texts =
    [
        "", " ", "0", "-1", "2", "true", "false", "null", "on", "NaN", "1e400", "99999999999999999999", "79228162514264337593543950336", "0x1F",
        "0001-01-01T00:00", "9999-12-31T23:59:59-14:00", "2020-W99", "1,2", "1.2.3", "__PrebindKeep", "*", "[", "]", "[]", "[*]", "[0]", "[-1]",
        "[2147483648]", ".", "..", "._remove", "%", "%00", "%FF", "%uD800", "\0", "\r\n", "\uFFFF", "é", "İ", "😀", "<", "\"", "'", "\\", "{0}", "/", "//", "?", "#",
        string.Join('.', Enumerable.Repeat("a", 40)), new string('9', 400),
    ];

    private static readonly string[] Names =
    [
        "Person.Role", "Person.Id", "Person.Bonus", "Person.Country.Name", "Person.Tags[0].Name", "Tags[0].Name", "Person.Address.z", "Nicknames[5]",
        "Order.Lines[0].Cost", "Order.Lines[7].Text", "Order.Lines[7].Parts[0].Name", "Order.Lines[0].OrderId", "Order.Lines[1]._remove",
        "Lines[0].Origin.Name", "Lines[9].Order.Customer", "Gadget.Settings[new]", "Gadget.Specs.Steps[9].Title", "Gadget.Price.Currency",
        "__PrebindOnly", "__Prebind", "__Invariant", "handler", "draft", "scope", "page", "tab", "personId",
    ];

    private static readonly string[] JsonValues =
    [
        "null", "{}", "[]", "[null]", "[{}]", "[[]]", "\"\"", "\"\\u0000\"", "\"\\ud800\"", "-1", "1e400", "1.5", "true", "\"9999-12-31T23:59:59-14:00\"",
        "{\"id\":2,\"name\":\"x\"}", "[{\"id\":1},{\"id\":1}]", "[{\"id\":{}}]", "{\"\":1}", "{\"a.b[c\":1}", "99999999999999999999",
    ];

    private static readonly string[] JsonNames =
        ["role", "bonus", "id", "country", "origin", "order", "orderId", "cost", "parts", "color", "salary", "zip", "secret", "tags", "position"];

    private static readonly (string Name, string Value)[] Headers =
    [
        ("Host", ""), ("Host", "a..b"), ("Host", "[::1]:0"), ("Host", "xn--"), ("Host", "a:99999999999"), ("Host", "_!$&'()"),
        ("Content-Type", ""), ("Content-Type", "text/plain"), ("Content-Type", "application/json"), ("Content-Type", "application/json; charset=utf-7"),
        ("Content-Type", "application/json; charset=\"\""), ("Content-Type", "application/x+json; charset=ibm037"),
        ("Content-Type", "application/x-www-form-urlencoded"), ("Content-Type", "application/x-www-form-urlencoded; charset=utf-7"),
        ("Content-Type", "application/x-www-form-urlencoded; charset=utf-32"), ("Content-Type", "multipart/form-data"),
        ("Content-Type", "multipart/form-data; boundary=other"), ("Content-Type", $"multipart/form-data; boundary={new string('b', 5000)}"),
        ("Accept-Language", "de-DE"), ("Accept-Language", "tr-TR"), ("Accept-Language", ";q=x"), ("Accept", "*/*;;"), ("Content-Encoding", "gzip"),
        ("X-User", "someone"), ("HX-Request", "true"), ("Referer", "%"),
    ];

    private static readonly string[] Cookies = [".Prebind.Browser", ".AspNetCore.Mvc.CookieTempDataProvider", ".AspNetCore.Culture"];

    private readonly List<(string Name, string Value)> _fields = [.. fields];
    private readonly Dictionary<string, string> _headers = new() { ["Host"] = "127.0.0.1", ["Cookie"] = cookie, ["RequestVerificationToken"] = token };
    private string _method = json is null ? "POST" : "PATCH";
    private string _url = url;
    private string? _json = json;
    private bool _isMultipart;
    private bool _isChunked;
    private Func<byte[], byte[]> _damageBody = body => body;

    public RawRequest Damage(Random random)
    {
        for (var count = random.Next(1, 4); count > 0; count--)
        {
            if (random.Next(3) == 0)
            {
                DamageHead(random);
            }
            else if (_json is null)
            {
                DamageForm(random);
            }
            else
            {
                DamageJson(random);
            }
        }

        return this;
    }

    public byte[] ToBytes()
    {
        var (type, text) = Body();
        var body = _damageBody(Encoding.UTF8.GetBytes(text));
        _headers.TryAdd("Content-Type", type);
        _headers[_isChunked ? "Transfer-Encoding" : "Content-Length"] = _isChunked ? "chunked" : $"{body.Length}";
        var head = $"{_method} {_url} HTTP/1.1\r\n{string.Concat(_headers.Select(header => $"{header.Key}: {header.Value}\r\n"))}\r\n";
        return _isChunked
            ? [.. Encoding.UTF8.GetBytes($"{head}{body.Length:x}\r\n"), .. body, .. "\r\n0\r\n\r\n"u8]
            : [.. Encoding.UTF8.GetBytes(head), .. body];
    }

    private static T Pick<T>(Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private static string Splice(Random random, string text) => text.Insert(random.Next(text.Length + 1), Pick(random, Texts));

    private (string Type, string Text) Body()
    {
        if (_json is not null)
        {
            return ("application/json", _json);
        }

        if (!_isMultipart)
        {
            var pairs = _fields.Select(field => $"{WebUtility.UrlEncode(field.Name)}={WebUtility.UrlEncode(field.Value)}");
            return ("application/x-www-form-urlencoded", string.Join('&', pairs));
        }

        // Some parts pass for files.
        var parts = _fields.Select(field =>
            $"--b\r\nContent-Disposition: form-data; name=\"{field.Name}\"{(field.Value == "2" ? "; filename=a" : "")}\r\n\r\n{field.Value}\r\n");
        return ("multipart/form-data; boundary=b", string.Concat(parts) + "--b--\r\n");
    }

    private void DamageHead(Random random)
    {
        var text = Pick(random, Texts);
        var inUrl = random.Next(2) == 0 ? Uri.EscapeDataString(text) : string.Concat(text.Where(character => character is > ' ' and <= '~'));
        switch (random.Next(8))
        {
            case 0:
                _method = Pick(random, ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "post", "QUERY"]);
                break;
            case 1:
                _url += $"{(_url.Contains('?') ? '&' : '?')}{Pick(random, Names)}={inUrl}";
                break;
            case 2:
                _url += (_url.Contains('?') ? "&" : Pick(random, ["?", "/", "x"])) + inUrl;
                break;
            case 3:
                _headers["Cookie"] += $"; {Pick(random, Cookies)}={inUrl}";
                break;
            case 4:
                _isChunked = true;
                break;
            case 5:
                var (place, value, cuts) = (random.NextDouble(), (byte)random.Next(256), random.Next(2) == 0);
                _damageBody = body => [.. body[..(int)(place * body.Length)], value, .. cuts ? [] : body[(int)(place * body.Length)..]];
                break;
            default:
                var header = Pick(random, Headers);
                _headers[header.Name] = header.Value;
                break;
        }
    }

    private void DamageForm(Random random)
    {
        var index = random.Next(_fields.Count);
        var (name, value) = _fields[index];
        switch (random.Next(9))
        {
            case 0 when _fields.Count > 1:
                _fields.RemoveAt(index);
                break;
            case 1:
                _fields.Add((Pick(random, Names), Pick(random, Texts)));
                break;
            case 2:
                _fields.Add((Splice(random, random.Next(2) == 0 ? name : Pick(random, Names)), Pick(random, Texts)));
                break;
            case 3:
                _fields.Add(random.Next(2) == 0 ? (name, Pick(random, Texts)) : ("__PrebindOnly", name));
                break;
            case 4:
                _fields[index] = (name, Splice(random, value));
                break;
            case 5:
                _isMultipart = true;
                break;
            case 6:
                _fields.RemoveAll(field => field.Name == "__Prebind");
                break;
            default:
                _fields[index] = (name, Pick(random, Texts));
                break;
        }
    }

    private void DamageJson(Random random)
    {
        var places = _json!.Index().Where(pair => pair.Item is '{' or ':').ToList();
        var (place, character) = Pick(random, places);
        var value = Pick(random, JsonValues);

        // A new member goes to the start of an object. A new value pushes the old one on to a member that does not exist.
        _json = _json!.Insert(place + 1, character == '{' ? $"\"{Pick(random, JsonNames)}\":{value}," : $"{value},\"old{place}\":");
    }
}
