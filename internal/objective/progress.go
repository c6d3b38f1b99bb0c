package objective

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Point says that a run had reached a value after so much effort.
type Point struct{ Effort, Value float64 }

// Progress is a run's best value against its effort, in at most MaxPoints points. It is text,
// as in "120:58 900:41", so that results can be compared and stored. "" is no record.
type Progress string

// MaxPoints keeps a study of 100,000 runs well under 200 MB.
const MaxPoints = 32

// NewProgress takes points in the order of their effort, and keeps those that improve on all before.
// Of too many it keeps the first, and the last before each of some efforts that lie closer together early in the run.
func NewProgress(points []Point) Progress {
	var kept []Point
	for _, p := range points {
		switch last := len(kept) - 1; {
		case !(p.Effort >= 0) || math.IsInf(p.Effort, 0) || math.IsNaN(p.Value) || math.IsInf(p.Value, 0):
		case last < 0 || p.Value < kept[last].Value && p.Effort > kept[last].Effort:
			kept = append(kept, p)
		case p.Value < kept[last].Value:
			kept[last].Value = p.Value
		}
	}
	var thinned []Point
	for i, p := range kept {
		if len(kept) <= MaxPoints || i == 0 || i == len(kept)-1 || cell(p, kept) != cell(kept[i+1], kept) {
			thinned = append(thinned, p)
		}
	}
	return Progress(pointsText(thinned))
}

func pointsText(points []Point) string {
	var text []byte
	for _, p := range points {
		text = appendNumber(append(appendNumber(append(text, ' '), p.Effort), ':'), p.Value)
	}
	return strings.TrimSpace(string(text))
}

// cell numbers the stretch of the run in which a point lies, from 1 to MaxPoints-1.
func cell(p Point, all []Point) int {
	return max(int(math.Ceil((MaxPoints-1)*math.Cbrt(p.Effort/all[len(all)-1].Effort))), 1)
}

func appendNumber(text []byte, x float64) []byte {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// Points returns the record: efforts rise, and values fall.
func (p Progress) Points() []Point {
	var points []Point
	for word := range strings.FieldsSeq(string(p)) {
		left, right, _ := strings.Cut(word, ":")
		effort, effortErr := strconv.ParseFloat(left, 64)
		if value, err := strconv.ParseFloat(right, 64); err == nil && effortErr == nil {
			points = append(points, Point{effort, value})
		}
	}
	return points
}

// At returns the best value on record after so much effort, or false if there was none yet.
// The run had done at least as well.
func (p Progress) At(effort float64) (float64, bool) {
	for _, point := range slices.Backward(p.Points()) {
		if point.Effort <= effort {
			return point.Value, true
		}
	}
	return 0, false
}
