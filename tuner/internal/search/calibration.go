package search

import "slices"

const segments = len(bends) - 1

// A calibration translates the model's losses into relative differences in the
// objective. It bends: a unit of loss may be 0.1% near the best and 20% far from it.
type calibration struct {
	best   float64
	slopes [segments]float64
}

// newCalibration regresses the relative differences between neighbouring runs on
// their losses, by least squares with no level or falling stretch.
func newCalibration(j *Job, groups []*group, losses []float64) calibration {
	w := calibration{best: slices.Min(losses)}
	var gram [segments][segments]float64
	var products [segments]float64
	for _, h := range groups {
		for i := 1; i < len(h.results); i++ {
			crossed, relative := w.crossed(losses[i], losses[i-1]), j.behind(h.instance, h.results[i], h.results[i-1])
			distance := (losses[i] - losses[i-1]) / nearPair
			weight := 1 / (1 + distance*distance*distance*distance)
			for a := range segments {
				products[a] += weight * crossed[a] * relative
				for b := range segments {
					gram[a][b] += weight * crossed[a] * crossed[b]
				}
			}
		}
		losses = losses[len(h.results):]
	}
	for range calibrationSweeps {
		for a := range segments {
			rest := products[a] + inertia*w.slopes[max(a-1, 0)]
			for b := range segments {
				if b != a {
					rest -= gram[a][b] * w.slopes[b]
				}
			}
			w.slopes[a] = max(rest/(gram[a][a]+inertia), flattest*w.slopes[max(a-1, 0)])
		}
	}
	return w
}

// crossed is how much of each segment lies between two losses.
func (w *calibration) crossed(loss, reference float64) (lengths [segments]float64) {
	for a := range segments {
		low, high := w.best+bends[a], w.best+bends[a+1]
		if a == 0 {
			low = min(loss, reference, low)
		}
		lengths[a] = min(max(loss, low), high) - min(max(reference, low), high)
	}
	return lengths
}

// of returns how much worse a loss is than the reference.
func (w *calibration) of(loss, reference float64) (relative float64) {
	for a, length := range w.crossed(loss, reference) {
		relative += w.slopes[a] * length
	}
	return relative
}
