package report

import (
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"racetune/internal/base/term"
)

// The sizes of text in plots.
const (
	smallText vg.Length = 9
	axisText  vg.Length = 10
)

func textStyle(size vg.Length) draw.TextStyle {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	return draw.TextStyle{Color: black, Font: face, YAlign: -0.38, Handler: plot.DefaultTextHandler}
}

// fitted makes a user's text safe for a plot, and no wider than its room.
func fitted(text string, size, room vg.Length) string {
	text = strings.Map(func(r rune) rune {
		if !strconv.IsGraphic(r) { // XML forbids some
			return '?'
		}
		return r
	}, term.Clean(text))
	for most := 80; ; most-- {
		if short := shorten(text, most); most == 1 || textStyle(size).Width(short) <= room {
			return short
		}
	}
}

// wrapped is fitted for a text that may take a few lines.
func wrapped(text string, size, room vg.Length) string {
	const mostLines = 4
	lines := []string{""}
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if longer := strings.TrimSpace(lines[last] + " " + word); lines[last] == "" || len(lines) == mostLines || textStyle(size).Width(longer) <= room {
			lines[last] = longer
		} else {
			lines = append(lines, word)
		}
	}
	for i := range lines {
		lines[i] = fitted(lines[i], size, room)
	}
	return strings.Join(lines, "\n")
}

var svgText = regexp.MustCompile(`style="font-family:[^"]*font-size:([0-9.]+)px([^"]*)">([^<]*)</text>`)

// pinText fixes each text's width, so that the layout holds in whatever font the reader has.
func pinText(svg []byte) []byte {
	const pinned = `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;font-size:%spx%s" ` +
		`textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s</text>`
	return svgText.ReplaceAllFunc(svg, func(element []byte) []byte {
		parts := svgText.FindStringSubmatch(string(element))
		size, rest, text := parts[1], parts[2], parts[3]
		return fmt.Appendf(nil, pinned, size, rest, textStyle(vg.Length(parseNumber(size))).Width(html.UnescapeString(text)), text)
	})
}
