package model

import (
	"cmp"
	"math"
	"slices"
)

// Anchors picks varied good points among those that m was fitted to, and returns
// their positions, best first: the best point with each value of each choice
// and in each third of each range, the most important parameters first. There
// are fewer of them the more a search from one costs.
func (m *Model) Anchors(points []Point) []int {
	most := min(max(anchorCoordinates/(dimensions(points[len(points)-1])+1), minAnchors), maxAnchors)
	if first := m.cube.axes; len(first) > 0 && first[0].branches && first[0].unordered {
		most = max(most, min(len(first[0].cells)+minAnchors, maxFamilyAnchors)) // one for each family
	}
	importance := make([]float64, len(m.curves))
	for j, c := range m.curves {
		if importance[j] = c.scale; c.axis.branches && c.axis.unordered {
			importance[j] = math.MaxFloat64 / float64(j+1)
		}
	}
	chosen := []int{slices.Index(m.losses, slices.Min(m.losses))}
	for _, j := range descending(importance) {
		for _, i := range m.bestInEachPart(points, j) {
			if len(chosen) < most && !slices.Contains(chosen, i) {
				chosen = append(chosen, i)
			}
		}
		if len(chosen) == most {
			break
		}
	}
	slices.SortStableFunc(chosen, m.byLoss)
	return chosen
}

func (m *Model) byLoss(a, b int) int { return cmp.Compare(m.losses[a], m.losses[b]) }

func (m *Model) bestInEachPart(points []Point, j int) []int {
	parts := anchorParts
	if a := m.curves[j].axis; a.unordered {
		parts = len(a.cells)
	}
	best := slices.Repeat([]int{-1}, parts)
	for i, x := range points {
		if !active(x[j]) {
			continue
		}
		if part := min(int(x[j]*float64(parts)), parts-1); best[part] < 0 || m.losses[i] < m.losses[best[part]] {
			best[part] = i
		}
	}
	best = slices.DeleteFunc(best, func(i int) bool { return i < 0 })
	slices.SortStableFunc(best, m.byLoss)
	return best
}

// Leading returns the best of the points that m was fitted to. The lines between them follow the valleys.
func (m *Model) Leading(points []Point) []Point {
	order := descending(m.losses)
	leading := make([]Point, min(len(points)/leadingFraction, maxLeading))
	for i := range leading {
		leading[i] = points[order[len(order)-1-i]]
	}
	return leading
}
