package program

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"racetune/internal/base/term"
)

// complete returns the output without a last line that our signal may have cut short.
func (a *attempt) complete(output []byte) []byte {
	if a.stopped() && a.Signal != 0 {
		return output[:bytes.LastIndexByte(output, '\n')+1]
	}
	return output
}

// tail is the end of an output, made short and safe enough to store and show.
func tail(name string, output []byte) string {
	const maxLines, maxWidth = 12, 160
	output = bytes.TrimSpace(output)
	var text string
	for n := 0; n < maxLines && len(output) > 0; n++ {
		start := bytes.LastIndexByte(output, '\n')
		text = "\n  " + clip(string(output[start+1:]), maxWidth) + text
		output = output[:max(start, 0)]
	}
	if text == "" {
		return ""
	}
	return "\n" + name + ":" + text
}

// clip makes a program's text one printable line of about width bytes at most.
func clip(text string, width int) string {
	if len(text) > width {
		text = text[:width] + "..."
	}
	return term.Clean(strings.ToValidUTF8(strings.TrimRight(text, "\r"), "?"))
}

// finite reads a number that is neither NaN nor infinite.
func finite(text string) (float64, bool) {
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return number, err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
}
