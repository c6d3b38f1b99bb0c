package report

import (
	"bytes"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	_ "gonum.org/v1/plot/vg/vgpdf" // registers the format
	_ "gonum.org/v1/plot/vg/vgsvg" // registers the format
)

// The colours are Okabe and Ito's, which stay apart under the common kinds of
// colour blindness. Shape or position repeats what a colour says.
var (
	blue      = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	green     = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	orange    = color.NRGBA{0xe6, 0x9f, 0x00, 0xff}
	purple    = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	sky       = color.NRGBA{0x56, 0xb4, 0xe9, 0xff}
	black     = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	grey      = color.NRGBA{0x88, 0x88, 0x88, 0xff}

	rowColours = []color.NRGBA{blue, vermilion, green, orange, purple, sky, black}
)

var (
	dot     draw.GlyphDrawer = draw.CircleGlyph{}
	square  draw.GlyphDrawer = draw.BoxGlyph{}
	pyramid draw.GlyphDrawer = draw.PyramidGlyph{}
	cross   draw.GlyphDrawer = draw.CrossGlyph{}

	rowShapes = []draw.GlyphDrawer{dot, square, pyramid, draw.RingGlyph{}, cross, draw.TriangleGlyph{}}
)

// faded mixes a colour with white. Transparency would come out too dark in PDF.
func faded(c color.NRGBA, strength int) color.NRGBA {
	mix := func(channel uint8) uint8 { return uint8(0xff - (0xff-int(channel))*strength/0xff) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 0xff}
}

// chartWidth suits a column of a paper, and stays legible on a phone.
const chartWidth = vg.Length(330)

// chart is a plot with fixed axes. What lies beyond an axis is drawn at its edge.
type chart struct {
	x, y   axis
	plot   *plot.Plot
	height vg.Length
	keys   []key
}

type key struct {
	label string
	thumb plot.Thumbnailer
}

func newChart(x, y axis) *chart {
	c := &chart{x: x, y: y, plot: plot.New(), height: 215}
	x.apply(&c.plot.X, 170)
	y.apply(&c.plot.Y, 150)
	if y.names != nil {
		lines := 1
		for _, t := range y.ticks() {
			lines = max(lines, 1+strings.Count(t.Label, "\n"))
		}
		c.height = vg.Length(62 + (8+11*lines)*len(y.names))
	}
	lines := plotter.NewGrid()
	lines.Vertical.Color, lines.Horizontal.Color = color.Gray{0xe8}, color.Gray{0xe8}
	c.plot.Add(lines)
	return c
}

func (c *chart) clamp(points []plotter.XY) plotter.XYs {
	var kept plotter.XYs
	for _, p := range points {
		if !math.IsNaN(p.X) && !math.IsNaN(p.Y) {
			kept = append(kept, plotter.XY{X: min(max(p.X, c.x.low), c.x.high), Y: min(max(p.Y, c.y.low), c.y.high)})
		}
	}
	return kept
}

// add draws a layer and, if it has a label that is new, lists it in the legend.
func (c *chart) add(label string, layer interface {
	plot.Plotter
	plot.Thumbnailer
}) {
	c.plot.Add(layer)
	label = fitted(label, smallText, widestKey)
	if label != "" && !slices.ContainsFunc(c.keys, func(k key) bool { return k.label == label }) {
		c.keys = append(c.keys, key{label, layer})
	}
}

func (c *chart) points(label string, colour color.Color, shape draw.GlyphDrawer, radius vg.Length, points ...plotter.XY) {
	if kept := c.clamp(points); len(kept) > 0 {
		c.add(label, &plotter.Scatter{XYs: kept, GlyphStyle: draw.GlyphStyle{Color: colour, Shape: shape, Radius: radius}})
	}
}

func (c *chart) line(label string, colour color.Color, width vg.Length, points ...plotter.XY) {
	if kept := c.clamp(points); len(kept) > 1 {
		c.add(label, &plotter.Line{XYs: kept, LineStyle: draw.LineStyle{Color: colour, Width: width}})
	}
}

func (c *chart) dashed(label string, colour color.Color, from, to plotter.XY) {
	style := draw.LineStyle{Color: colour, Width: 1, Dashes: []vg.Length{4, 3}}
	c.add(label, &plotter.Line{XYs: c.clamp([]plotter.XY{from, to}), LineStyle: style})
}

func (c *chart) vertical(label string, colour color.Color, x float64) {
	c.dashed(label, colour, xy(x, c.y.low), xy(x, c.y.high))
}

func (c *chart) band(label string, colour color.Color, lower, upper []plotter.XY) {
	outline := c.clamp(upper)
	slices.Reverse(outline)
	if outline = append(outline, c.clamp(lower)...); len(outline) > 2 {
		c.add(label, &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: colour})
	}
}

// interval draws a gap, in percent, across one place of a named y axis.
func (c *chart) interval(label string, colour color.Color, place int, g gap) {
	y := c.y.at(place)
	if g.hasInterval() {
		c.line("", colour, 2, xy(100*g.low, y), xy(100*g.high, y))
	}
	c.points(label, colour, square, 3.5, xy(100*g.mean, y))
}

// What is predicted is drawn dotted and hollow, and nothing measured is.
var predictedLine = draw.LineStyle{Color: blue, Width: 1.5, Dashes: []vg.Length{2, 2}}

func (c *chart) predictedCurve(label string, points ...plotter.XY) {
	if kept := c.clamp(points); len(kept) > 1 {
		c.add(label, &plotter.Line{XYs: kept, LineStyle: predictedLine})
	}
}

func (c *chart) predictedInterval(place int, g gap) {
	y := c.y.at(place)
	c.predictedCurve("", xy(100*g.low, y), xy(100*g.high, y))
	c.points("", color.White, square, 3.5, xy(100*g.mean, y))
	c.points("predicted", blue, draw.SquareGlyph{}, 3.5, xy(100*g.mean, y))
}

func xy(x, y float64) plotter.XY { return plotter.XY{X: x, Y: y} }

// jitter spreads the dots of one place evenly over a strip, the same way each time.
func jitter(i int) float64 { return 0.6*math.Mod(0.5+float64(i)*math.Phi, 1) - 0.3 }

func (c *chart) render(format string) ([]byte, error) {
	c.plot.X.Min, c.plot.X.Max, c.plot.Y.Min, c.plot.Y.Max = c.x.low, c.x.high, c.y.low, c.y.high
	places, legendHeight := c.layLegend()
	canvas, err := draw.NewFormattedCanvas(chartWidth, c.height+legendHeight, format)
	if err != nil {
		return nil, err
	}
	whole := draw.New(canvas)
	c.plot.Draw(draw.Crop(whole, 2, -8, 2, -legendHeight-4))
	for i, k := range c.keys {
		at := vg.Point{X: places[i].X, Y: whole.Max.Y - places[i].Y}
		k.thumb.Thumbnail(&draw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Min: at.Sub(vg.Point{Y: 4}), Max: at.Add(vg.Point{X: thumbWidth, Y: 4})}})
		whole.FillText(textStyle(smallText), at.Add(vg.Point{X: thumbWidth + 3}), k.label)
	}
	var out bytes.Buffer
	if _, err = canvas.WriteTo(&out); format == "svg" {
		return pinText(out.Bytes()), err
	}
	return out.Bytes(), err
}

const (
	thumbWidth = vg.Length(13)
	widestKey  = chartWidth - 2*thumbWidth
)

// layLegend sets the keys in lines above the plot, where they hide no data. Places count from the top.
func (c *chart) layLegend() (places []vg.Point, height vg.Length) {
	const margin, lineHeight = 6, 13
	at := vg.Point{X: margin, Y: lineHeight / 2.0}
	for _, k := range c.keys {
		width := thumbWidth + 3 + textStyle(smallText).Width(k.label)
		if at.X > margin && at.X+width > chartWidth {
			at = vg.Point{X: margin, Y: at.Y + lineHeight}
		}
		places, height = append(places, at), at.Y+lineHeight/2.0
		at.X += width + 10
	}
	return places, height
}

// tick is a short upright stroke.
type tick struct{}

func (tick) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	c.StrokeLine2(draw.LineStyle{Color: style.Color, Width: 0.8}, at.X, at.Y-style.Radius, at.X, at.Y+style.Radius)
}
