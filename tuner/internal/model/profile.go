package model

import (
	"math"
	"slices"
)

// Presses reports whether x has an ordered parameter j at an end of its range,
// and the runs show that the loss falls towards that end.
func (m *Model) Presses(x Point, j int) bool {
	a, u := &m.cube.axes[j], x[j]
	if a.unordered || a.fixed() || !active(u) || math.Abs(u-0.5) < 0.5-edge && u != a.snap(0) && u != a.snap(1) {
		return false
	}
	inward := slices.Clone(x)
	inward[j] = a.snap(u - math.Copysign(inwardStep, u-0.5))
	return m.mean.At(inward)-m.mean.At(x) > significant*m.StdErr(inward, x)
}

// Settle moves each number of an optimum to the middle of its valley. The very
// lowest point of a flat floor is mostly noise.
func (m *Model) Settle(x Point) Point {
	walk := m.mean.Walk(x, nil)
	for j, u := range x {
		a := &m.cube.axes[j]
		if a.unordered || a.branches || a.fixed() || !active(u) || m.Presses(x, j) {
			continue
		}
		floor, sum, total := walk.Loss(), 0.0, 0.0
		for step := range valleySteps {
			if v := (float64(step) + 0.5) / valleySteps; walk.Move(j, v, math.Inf(1)) {
				weight := math.Exp(min((floor-walk.Loss())/valleyDepth, maxExponent) - square((v-u)/valleyWidth))
				sum, total = sum+weight*v, total+weight
			}
		}
		if walk.Move(j, u, math.Inf(1)); total > 0 {
			walk.Move(j, a.snap(sum/total), valleyDepth)
		}
	}
	return walk.Point()
}
