package model

import "gonum.org/v1/gonum/floats"

// A Penalty is added to the loss, to keep a search within limits.
type Penalty struct {
	At       func(Point) float64 // never negative
	AtPoints []float64           // its values at the points of the model's data
	// Focus takes the place of At where the next fit decides which points are far from the best.
	Focus func(Point) float64
}

// Penalised returns the model with a penalty on all its surfaces. A model that is fitted from it has none.
func (m *Model) Penalised(p Penalty) *Model {
	next := *m
	next.penalty, next.losses = &p, floats.AddTo(make([]float64, len(m.losses)), m.losses, p.AtPoints)
	next.mean = &Surface{&next, m.mean.weights, m.mean.heights}
	return &next
}

func (m *Model) penaltyAt(x Point) float64 {
	if m.penalty == nil {
		return 0
	}
	return m.penalty.At(x)
}

// lossesAt gives the mean at each point, and the same as the next fit should rank them.
func (m *Model) lossesAt(points []Point) (plain, focused []float64) {
	plain, focused = make([]float64, len(points)), make([]float64, len(points))
	for i, x := range points {
		plain[i] = m.mean.unpenalised(x)
		if focused[i] = plain[i]; m.penalty != nil {
			focused[i] += m.penalty.Focus(x)
		}
	}
	return plain, focused
}
