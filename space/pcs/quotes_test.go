package pcs

import (
	"slices"
	"testing"

	"racetune/space"
)

func TestQuotesAroundWordsAreDropped(t *testing.T) {
	s, err := Parse("q.pcs", `mode {"slow", 'fast', it's, x'} ["slow"]
"n" [1, 9] [2]i
n | mode in {"fast"}`)
	if err != nil {
		t.Fatal(err)
	}
	if p := s.Params(); !slices.Equal(p[0].Values, []string{"slow", "fast", "it's", "x'"}) || p[1].When != `mode == "fast"` {
		t.Errorf("got %+v", p)
	}
}

func TestANonBreakingSpaceIsABlank(t *testing.T) {
	s, err := Parse("q.pcs", "n\u00a0integer [1, 9] [2]")
	if err != nil || s.Params()[0].Name != "n" || s.Params()[0].Kind != space.Integer {
		t.Errorf("got %+v, %v", s, err)
	}
}
