using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace QModel.Cli.Reports;

/// <summary>A piece of markup. It is made from an interpolated string whose holes are escaped, so users' text stays text.</summary>
internal sealed class Html
{
    public static readonly Html Empty = new("");

    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Of(Builder builder) => new(builder.ToString());

    /// <summary>Only for markup that ships with the tool.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => markup;

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => text.Append(markup);

        public void AppendFormatted(string? plain) => text.Append(WebUtility.HtmlEncode(plain));

        /// <summary>A coordinate or a count.</summary>
        public void AppendFormatted(double number) => text.Append(number.ToString("0.#", CultureInfo.InvariantCulture));

        public void AppendFormatted(Html part) => text.Append(part.markup);

        public void AppendFormatted(IEnumerable<Html> parts) => text.AppendJoin('\n', parts.Where(part => part.markup.Length > 0));

        public override string ToString() => text.ToString();
    }
}
