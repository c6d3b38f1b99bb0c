package model

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Walk moves over a surface, and never enters a forbidden configuration.
type Walk struct {
	surface            *Surface
	rng                *rand.Rand
	x                  Point
	full               []float64 // x, with the values that inactive parameters would wake up with
	alone, together    float64
	penalty            float64
	pinned             int // the parameter that Pin has set, or -1
	distances, scratch []float64
}

// Walk starts at x, which must be allowed.
func (s *Surface) Walk(x Point, rng *rand.Rand) *Walk {
	w := &Walk{surface: s, pinned: -1, rng: rng, x: slices.Clone(x), full: s.model.cube.Complete(x),
		distances: make([]float64, len(s.heights)), scratch: make([]float64, len(s.heights))}
	w.alone, w.together = s.parts(x, w.distances)
	w.penalty = s.model.penaltyAt(x)
	return w
}

// Point returns where the walk is.
func (w *Walk) Point() Point { return slices.Clone(w.x) }

// Loss returns the surface's value there.
func (w *Walk) Loss() float64 { return w.alone + w.together + w.penalty }

// Sweep offers each active parameter one move of each length, and accepts by
// Metropolis' rule; at temperature 0 it only descends. Unless it may branch,
// it keeps the parameters on which others depend.
func (w *Walk) Sweep(temperature float64, mayBranch bool, lengths ...float64) {
	for j := range w.x {
		a := &w.surface.model.cube.axes[j]
		if !active(w.x[j]) || a.fixed() || j == w.pinned || a.branches && a.unordered && !mayBranch {
			continue
		}
		if a.unordered {
			w.offerChoices(j, a, temperature, len(lengths))
			continue
		}
		for _, length := range lengths {
			w.offer(j, a.snap(w.step(w.x[j], length, temperature)), temperature)
		}
	}
}

// Pin moves one parameter well away, whatever that costs, and keeps it there for the rest
// of the walk. The more a parameter matters, the likelier it is to be the one.
func (w *Walk) Pin() {
	total, j := 0.0, -1
	for k, c := range w.surface.model.curves {
		if active(w.x[k]) && !c.axis.fixed() {
			if total += c.scale; w.rng.Float64()*total < c.scale {
				j = k
			}
		}
	}
	for try := 0; try < pinTries && j >= 0 && w.pinned < 0; try++ {
		a, u := &w.surface.model.cube.axes[j], w.x[j]
		if v := a.snap(w.rng.Float64()); v != u && (a.unordered || math.Abs(v-u) > pinDistance) && w.Move(j, v, math.Inf(1)) {
			w.pinned = j
		}
	}
}

func (w *Walk) offerChoices(j int, a *axis, temperature float64, most int) {
	first := w.rng.IntN(len(a.cells))
	for i := range min(len(a.cells), most) {
		if temperature > 0 {
			first = w.rng.IntN(len(a.cells))
		}
		w.offer(j, a.cells[(first+i)%len(a.cells)], temperature)
	}
}

// step moves u by about length; 1 means anywhere. A descent may end on the
// edge of the range, while a sampling walk is reflected there.
func (w *Walk) step(u, length, temperature float64) float64 {
	if length >= 1 {
		return w.rng.Float64()
	}
	u += length * w.rng.NormFloat64()
	if temperature > 0 {
		u = 1 - math.Abs(1-math.Abs(u))
	}
	return min(max(u, 0), 1)
}

func (w *Walk) offer(j int, v, temperature float64) {
	if temperature > 0 {
		temperature *= w.rng.ExpFloat64()
	}
	w.Move(j, v, temperature)
}

// Move sets coordinate j if that adds less than the tolerance to the loss. It
// reports false if the coordinate is active and stays at another value.
func (w *Walk) Move(j int, v, tolerance float64) bool {
	u, m, limit := w.x[j], w.surface.model, w.Loss()+tolerance
	if v == u || !active(u) {
		return true
	}
	if m.cube.axes[j].branches {
		return w.branch(j, v, limit)
	}
	c := &m.curves[j]
	alone, together := w.alone+c.effect(w.surface.weights, v)-c.effect(w.surface.weights, u), w.together
	interacts := m.kernel.centres.spans[j].relevance > 0
	if interacts {
		m.kernel.centres.shift(w.scratch, w.distances, j, u, v)
		together = w.surface.interaction(w.scratch)
	}
	if alone+together >= limit {
		return false
	}
	w.x[j] = v
	penalty := m.penaltyAt(w.x)
	if w.x[j] = u; alone+together+penalty >= limit {
		return false
	}
	if w.full[j] = v; m.cube.axes[j].governs {
		if _, allowed := m.cube.space.FromUnit(w.full); !allowed {
			w.full[j] = u
			return false
		}
	}
	w.x[j], w.alone, w.together, w.penalty = v, alone, together, penalty
	if interacts {
		w.distances, w.scratch = w.scratch, w.distances
	}
	return true
}

// Leap offers moves of all numbers at once, each along the line between two of the leading.
// Moves of one coordinate cannot follow a narrow valley that runs aslant.
func (w *Walk) Leap(leading []Point, temperature float64, offers int) {
	if len(leading) < 2 {
		return
	}
	cube, x := w.surface.model.cube, make(Point, len(w.x))
	for range offers {
		from, to := leading[w.rng.IntN(len(leading))], leading[w.rng.IntN(len(leading))]
		length, governs := longestLeap*math.Exp2(-leapOctaves*w.rng.Float64()), false
		for j, u := range w.x {
			x[j] = u
			if a, step := &cube.axes[j], to[j]-from[j]; active(u+step) && !a.unordered && !a.branches && j != w.pinned {
				x[j], governs = a.snap(min(max(u+length*step, 0), 1)), governs || a.governs
			}
		}
		alone, together := w.surface.parts(x, w.scratch)
		penalty := w.surface.model.penaltyAt(x)
		if alone+together+penalty >= w.Loss()+temperature*w.rng.ExpFloat64() {
			continue
		}
		if governs {
			if _, allowed := cube.space.FromUnit(x); !allowed {
				continue
			}
		}
		for j, u := range x {
			if w.x[j] = u; active(u) {
				w.full[j] = u
			}
		}
		w.alone, w.together, w.penalty, w.distances, w.scratch = alone, together, penalty, w.scratch, w.distances
	}
}

// branch is Move for a parameter that may switch others on or off.
func (w *Walk) branch(j int, v, limit float64) bool {
	w.full[j] = v
	if x, allowed := w.surface.model.cube.resolve(w.full); allowed {
		alone, together := w.surface.parts(x, w.scratch)
		if penalty := w.surface.model.penaltyAt(x); alone+together+penalty < limit {
			w.x, w.alone, w.together, w.penalty = x, alone, together, penalty
			w.distances, w.scratch = w.scratch, w.distances
			return true
		}
	}
	w.full[j] = w.x[j]
	return false
}
