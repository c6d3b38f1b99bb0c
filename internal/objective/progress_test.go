package objective

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestProgressKeepsOnlyImprovements(t *testing.T) {
	got := NewProgress([]Point{{0, 9}, {1, 9}, {2, 7.5}, {2, 7}, {3, 8}, {math.NaN(), 1}, {4, math.Inf(-1)}, {2e9, -1e300}})
	if want := Progress("0:9 2:7 2000000000:-1e+300"); got != want {
		t.Errorf("got %q", got)
	}
	if _, ok := NewProgress([]Point{{5, 1}}).At(4); ok {
		t.Error("a value before the first")
	}
}

func TestThinnedProgressIsTrueAndClose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var all []Point
		at := Point{0, 1e6}
		for range rapid.IntRange(1, 500).Draw(t, "points") {
			at = Point{at.Effort + float64(rapid.IntRange(1, 1e6).Draw(t, "wait")), at.Value - 1}
			all = append(all, at)
		}
		progress := NewProgress(all)
		kept := progress.Points()
		if len(kept) > MaxPoints || kept[0] != all[0] || kept[len(kept)-1] != at || len(all) <= MaxPoints && len(kept) != len(all) {
			t.Fatalf("kept %v", kept)
		}
		for _, p := range all {
			if now, _ := progress.At(p.Effort); now < p.Value {
				t.Fatalf("%v is claimed at %v", now, p)
			}
			if soon, _ := progress.At(1.25 * p.Effort); soon > p.Value && p.Effort > at.Effort/10 {
				t.Fatalf("%v is still missing a quarter later", p)
			}
		}
	})
}
