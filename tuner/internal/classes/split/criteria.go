package split

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Policy is the criterion for rows that hold the losses of the same few
// configurations. The gain is what giving each side its own best saves. The
// evidence is how much the lead of one over the other differs between the sides.
func Policy(rows [][]float64, total []float64) Score {
	spread := make([][]float64, len(total))
	differences := make([]float64, len(rows))
	for a := range spread {
		spread[a] = make([]float64, len(total))
		for b := range a {
			for i, row := range rows {
				differences[i] = row[a] - row[b]
			}
			spread[a][b] = stat.StdDev(differences, nil)
		}
	}
	undivided, out := floats.Min(total), make([]float64, len(total))
	return func(in []float64, n int) (evidence, gain float64) {
		floats.SubTo(out, total, in)
		a, b := floats.MinIdx(in), floats.MinIdx(out)
		if gain = undivided - in[a] - out[b]; a == b || gain < epsilon {
			return 0, 0
		}
		nIn, nOut := float64(n), float64(len(rows)-n)
		contrast := (in[b]-in[a])/nIn + (out[a]-out[b])/nOut
		z := contrast / (spread[max(a, b)][min(a, b)] * math.Sqrt(1/nIn+1/nOut))
		return z * z / 2, gain
	}
}

// Slopes is the criterion for rows that hold regressions: for each of several
// terms the sum of x·y, and after those, for each the sum of x². It asks whether
// the slopes differ between the sides.
func Slopes(rows [][]float64, total []float64) Score {
	terms := len(total) / 2
	slope, precision := make([]float64, terms), make([]float64, terms)
	for t := range terms {
		weight := total[terms+t]
		if weight < epsilon {
			continue
		}
		slope[t] = total[t] / weight
		var squares float64
		for _, row := range rows {
			residual := row[t] - slope[t]*row[terms+t]
			squares += residual * residual
		}
		if squares > epsilon*epsilon {
			precision[t] = weight / squares
		}
	}
	return func(in []float64, _ int) (evidence, gain float64) {
		for t := range terms {
			weightIn, weight := in[terms+t], total[terms+t]
			if information := weightIn * (weight - weightIn); information > epsilon {
				excess := in[t] - slope[t]*weightIn
				evidence += max(excess*excess*precision[t]*weight/information-idle, 0)
			}
		}
		return evidence / slopeDiscount, evidence / slopeDiscount
	}
}

// Refine moves each split to where it best divides the instances between the two
// branches as they now are, and removes the splits that are of no use. A greedy
// tree needs that, because it placed each split before it knew the ones below.
// losses[instance] is indexed by class, and nil where nothing is known.
func (n *Node) Refine(columns Columns, losses [][]float64) {
	if n.IsLeaf() {
		return
	}
	known, _ := withRows(n.Instances, losses)
	savings := make([][]float64, len(known)) // of sending an instance In
	var total, present float64
	for place, i := range known {
		saving := losses[i][n.Out.classOf(columns, i)] - losses[i][n.In.classOf(columns, i)]
		savings[place] = []float64{saving}
		if total += saving; columns.Holds(n.Split, i) {
			present += saving
		}
	}
	undivided := max(total, 0)
	var offers []offer
	if len(known) > 0 {
		newSweeps(columns, known, n.Instances).each(savings, func(s candidate, in []float64) {
			offers = append(offers, offer{s, in[0] - undivided})
		})
	}

	instances, best := n.Instances, simplest(offers)
	if kept := (offer{candidate{Split: n.Split, penalty: n.penalty}, present - undivided}); kept.gain > 0 && kept.merit() >= best.merit()-asGood*best.gain {
		best = kept // it may rest on instances that have no losses
	}
	switch {
	case best.gain > epsilon:
		n.Split, n.penalty = best.Split, best.penalty
		n.route(columns, instances)
		n.In.Refine(columns, losses)
		n.Out.Refine(columns, losses)
		return
	case total > 0:
		*n = *n.In
	default:
		*n = *n.Out
	}
	n.route(columns, instances)
	n.Refine(columns, losses)
}
