using System.Security;
using System.Text;
using OxyPlot;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>
/// What OxyPlot draws on. Its own SVG has an element per dot and every digit of each coordinate, which for hundreds of
/// sites takes longer than the run itself. All text is escaped here.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private readonly StringBuilder _svg = new();
    private string? _toolTip;

    public override string ToString() => _svg.ToString();

    public override void SetToolTip(string text) => _toolTip = text;

    /// <summary>A little wider than browsers draw, so that legends and labels are never cut short.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.56 * fontSize * text.Length + 4, 1.15 * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        Trace(points);
        Finish(OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        Trace(points);
        _svg.Append(points.Count > 0 ? "z" : "");
        Finish(fill, stroke, thickness, dashArray);
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        _svg.Append("<circle");
        Attribute("cx", rect.Center.X);
        Attribute("cy", rect.Center.Y);
        Attribute("r", rect.Width / 2);
        Paint(fill, stroke, thickness);
        Close("circle");
    }

    /// <summary>Dots of one size are one path, of lines that have no length and round ends.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        _svg.Append("<path d=\"");
        foreach (var dot in rectangles)
        {
            Point('M', dot.Center.X, dot.Center.Y);
            _svg.Append("h0");
        }

        Finish(OxyColors.Undefined, fill, rectangles.Count > 0 ? rectangles[0].Width : 0, null, "round");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        var anchor = horizontalAlignment switch
        {
            HorizontalAlignment.Center => "middle",
            HorizontalAlignment.Right => "end",
            _ => "start",
        };
        var toBaseline = verticalAlignment switch
        {
            VerticalAlignment.Top => 0.9,
            VerticalAlignment.Middle => 0.35,
            _ => -0.25,
        };
        _svg.Append("<text");
        Attribute("x", p.X);
        Attribute("y", p.Y + toBaseline * fontSize);
        Attribute("font-size", fontSize);
        _svg.Append(rotation == 0 ? "" : Invariant($" transform=\"rotate({rotation:0} {p.X:0.#} {p.Y:0.#})\""));
        _svg.Append(" text-anchor=\"").Append(anchor).Append("\">");
        _svg.Append(SecurityElement.Escape(text)).Append("</text>");
    }

    public override void DrawImage(
        OxyImage source,
        double srcX,
        double srcY,
        double srcWidth,
        double srcHeight,
        double destX,
        double destY,
        double destWidth,
        double destHeight,
        double opacity,
        bool interpolate
    ) => Image(source.GetData(), new(destX, destY, destWidth, destHeight));

    public void Image(byte[] png, OxyRect area)
    {
        _svg.Append("<image preserveAspectRatio=\"none\"");
        Place(area);
        _svg.Append(" href=\"data:image/png;base64,").Append(Convert.ToBase64String(png)).Append("\"/>");
    }

    public void Label(double x, double y, string text, HorizontalAlignment alignment) =>
        DrawText(new(x, y), text, OxyColors.Black, "", 12, 400, 0, alignment, VerticalAlignment.Middle, null);

    /// <summary>Spans from left to right at one height, as one element.</summary>
    public void Bars(IEnumerable<(double Left, double Right)> spans, double y, double thickness, OxyColor colour)
    {
        _svg.Append("<path d=\"");
        foreach (var (left, right) in spans)
        {
            Point('M', left, y);
            Point('L', right, y);
        }

        Finish(OxyColors.Undefined, colour, thickness, null);
    }

    // An inner svg clips as a clip path would, and needs no name that is unique in the page.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        var (x, y) = (Math.Round(clippingRectangle.Left), Math.Round(clippingRectangle.Top));
        var area = new OxyRect(x, y, Math.Round(clippingRectangle.Width), Math.Round(clippingRectangle.Height));
        _svg.Append("<svg");
        Place(area);
        _svg.Append(Invariant($" viewBox=\"{x:0} {y:0} {area.Width:0} {area.Height:0}\">"));
    }

    protected override void ResetClip() => _svg.Append("</svg>");

    private void Trace(IList<ScreenPoint> points)
    {
        _svg.Append("<path d=\"");
        for (var i = 0; i < points.Count; i++)
        {
            Point(i == 0 ? 'M' : ' ', points[i].X, points[i].Y);
        }
    }

    private void Finish(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes, string? cap = null)
    {
        _svg.Append('"');
        Paint(fill, stroke, thickness);
        if (dashes is { Length: > 0 })
        {
            var lengths = dashes.Select(dash => Invariant($"{dash * thickness:0.#}"));
            _svg.Append(" stroke-dasharray=\"").AppendJoin(' ', lengths).Append('"');
        }

        _svg.Append(cap is null ? "" : $" stroke-linecap=\"{cap}\"");
        Close("path");
    }

    private void Paint(OxyColor fill, OxyColor stroke, double thickness)
    {
        static string Hex(OxyColor colour) => "#" + Convert.ToHexString([colour.R, colour.G, colour.B, colour.A]);
        _svg.Append(" fill=\"").Append(fill.IsVisible() ? Hex(fill) : "none").Append('"');
        if (stroke.IsVisible() && thickness > 0)
        {
            _svg.Append(" stroke=\"").Append(Hex(stroke)).Append('"');
            Attribute("stroke-width", thickness);
        }
    }

    private void Close(string tag) =>
        _svg.Append(_toolTip is null ? "/>" : $">{HtmlPage.Tag("title", _toolTip)}</{tag}>");

    private void Place(OxyRect area)
    {
        Attribute("x", area.Left);
        Attribute("y", area.Top);
        Attribute("width", area.Width);
        Attribute("height", area.Height);
    }

    private void Attribute(string name, double value)
    {
        _svg.Append(' ').Append(name).Append("=\"");
        Number(value);
        _svg.Append('"');
    }

    private void Point(char command, double x, double y)
    {
        _svg.Append(command);
        Number(x);
        _svg.Append(' ');
        Number(y);
    }

    // To a tenth of a pixel.
    private void Number(double value)
    {
        var (whole, tenths) = Math.DivRem((int)(10 * Math.Min(Math.Abs(value), 1e6) + 0.5), 10);
        if (value < 0)
        {
            _svg.Append('-');
        }

        _svg.Append(whole);
        if (tenths > 0)
        {
            _svg.Append('.').Append((char)('0' + tenths));
        }
    }
}
