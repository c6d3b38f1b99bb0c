// Package term writes for people at a terminal: tables, colour and progress.
package term

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"
	"unicode"

	"golang.org/x/term"
)

// IsTerminal reports whether w is a terminal that can redraw a line.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(interface{ Fd() uintptr })
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// Style is a colour or weight of text.
type Style int

// The styles in use, by their ANSI codes.
const (
	Bold   Style = 1
	Red    Style = 31
	Green  Style = 32
	Yellow Style = 33
)

// Paint styles text if w is a terminal and NO_COLOR is not set.
func Paint(w io.Writer, style Style, text string) string {
	if os.Getenv("NO_COLOR") != "" || !IsTerminal(w) {
		return text
	}
	return fmt.Sprintf("\x1b[%dm%s\x1b[0m", style, text)
}

// Clean makes one line of text harmless to a terminal: file names and a
// target's output can hold escape sequences.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return '?'
		}
		return r
	}, text)
}

// CleanLines is Clean for text of several lines.
func CleanLines(text string) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = Clean(lines[i])
	}
	return strings.Join(lines, "\n")
}

// Count writes "1 run" or "2 runs".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "s") || strings.HasSuffix(noun, "sh"):
		return fmt.Sprintf("%d %ses", n, noun)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Some lists the first few of many names.
func Some(names []string) string {
	const shown = 4
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// Until says how long something that starts now will take, and when it ends, as in "about 2h10m, until Fri 06:30".
func Until(length time.Duration) string {
	if length < time.Minute {
		return "about " + max(length, time.Second).Round(time.Second).String()
	}
	layout := "Mon 15:04"
	if length > 6*24*time.Hour {
		layout = time.DateOnly
	}
	text := length.Round(time.Second).String()
	if length >= 10*time.Minute {
		text = strings.TrimSuffix(length.Round(time.Minute).String(), "0s")
	}
	return "about " + text + ", until " + time.Now().Add(length).Format(layout)
}
