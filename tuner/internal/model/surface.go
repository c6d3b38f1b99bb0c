package model

// A Surface is one loss function: a model's mean, or a draw from it.
type Surface struct {
	model   *Model
	weights []float64
	heights []float64
}

func (m *Model) surface(weights []float64) *Surface {
	return &Surface{m, weights, m.kernel.heights(weights)}
}

// At returns the loss at x.
func (s *Surface) At(x Point) float64 { return s.unpenalised(x) + s.model.penaltyAt(x) }

func (s *Surface) unpenalised(x Point) float64 {
	alone, together := s.parts(x, make([]float64, len(s.heights)))
	return alone + together
}

func (s *Surface) parts(x Point, distances []float64) (alone, together float64) {
	for j, u := range x {
		if active(u) {
			alone += s.model.curves[j].effect(s.weights, u)
		}
	}
	s.model.kernel.centres.distances(distances, x)
	return alone, s.interaction(distances)
}

func (s *Surface) interaction(distances []float64) float64 {
	sum := 0.0
	for i, height := range s.heights {
		sum += height * similarity(distances[i])
	}
	return sum
}
