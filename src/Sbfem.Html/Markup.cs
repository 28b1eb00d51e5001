using System.Net;

namespace Sbfem.Html;

/// <summary>A piece of HTML. A string becomes one only as text, so no name from a user's file can turn into markup.</summary>
internal sealed class Markup
{
    private readonly string html;

    private Markup(string html) => this.html = html;

    public static Markup Nothing { get; } = new("");

    public static implicit operator Markup(string text) => new(WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter))));

    /// <summary><paramref name="tag"/> is the element's name, and after a dot its class.</summary>
    public static Markup Element(string tag, params IEnumerable<Markup> children)
    {
        var parts = tag.Split('.');
        return new($"<{parts[0]}{(parts.Length > 1 ? $" class=\"{parts[1]}\"" : "")}>{string.Concat(children)}</{parts[0]}>");
    }

    /// <summary>Nothing, if it has no content.</summary>
    public static Markup Section(string tag, string heading, params IEnumerable<Markup> children) =>
        children.Where(child => child != Nothing).ToArray() is { Length: > 0 } content ? Element(tag, [Element("h2", heading), .. content]) : Nothing;

    /// <summary>Rows of a label and a text. A row with no label goes on from the one before.</summary>
    public static Markup Facts(IEnumerable<string[]> rows) => rows.ToArray() is { Length: > 0 } all
        ? Element("dl", all.SelectMany(row => new[] { row[0] is "" ? Nothing : Element("dt", row[0]), Element("dd", row[1]) }))
        : Nothing;

    /// <summary>The first row is the heading.</summary>
    public static Markup Table(string[][]? rows) => rows is null ? Nothing : Element("div.scrolls", Element(
        "table",
        Element("thead", Element("tr", rows[0].Select(cell => Element("th", cell)))),
        Element("tbody", rows.Skip(1).Select(row => Element("tr", row.Select(cell => Element("td", cell)))))));

    public override string ToString() => html;
}
