package program

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/objective"
)

// stdioBuffer is the size in which a program's output reaches a pipe, unless it flushes each line.
const stdioBuffer = 4096

// complete returns the output without a last line that our signal may have cut short.
func (a *attempt) complete(output []byte) []byte {
	const signalled = 128 // a shell adds this to the signal that ended its child
	if a.stopped() && (a.Signal != 0 || a.ExitCode > signalled || len(output)%stdioBuffer == 0) {
		return output[:bytes.LastIndexByte(output, '\n')+1]
	}
	return output
}

// end is the part of standard output in which the last result can be told: that after any gap.
func (a *attempt) end() []byte { return a.complete(a.Stdout)[a.StdoutGap:] }

// tails is the end of both streams, for a note.
func (a *attempt) tails() string {
	hidden := func(output []byte) []byte { return []byte(Hide(string(output), a.spec.Env)) }
	return tail("standard output", hidden(a.Stdout)) + tail("standard error", hidden(a.Stderr))
}

// excerpt is a word of the program's, for a note.
func (a *attempt) excerpt(text string) string { return clip(Hide(text, a.spec.Env), 40) }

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

// exactly gives a result the digits of a whole number that is too long for its Value.
func exactly(result objective.Result, text string) objective.Result {
	const longestExact = 1 << 53
	digits, negative := strings.CutPrefix(strings.TrimSuffix(strings.TrimSpace(text), ".0"), "-")
	size, err := strconv.ParseUint(strings.TrimPrefix(digits, "+"), 10, 64)
	if err == nil && size >= longestExact && result.Solved() {
		if result.Exact = size; negative {
			result.Exact = ^size
		}
	}
	return result
}
