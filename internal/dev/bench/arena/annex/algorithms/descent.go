package algorithms

import (
	"math"
	"math/rand/v2"

	"racetune/space"
)

// descent is stochastic gradient descent on 800 examples of an ill-conditioned regression with
// outliers. Each rule wants another rate, and the best rate lies just short of divergence.
var descent = Problem{
	Name: "descent",
	Params: []space.Param{
		choice("rule", "plain", "adam", "sign", "adagrad"),
		{Name: "rate", Kind: space.Real, Low: 0.0001, High: 10, Log: true, Default: "0.01"},
		{Name: "batch", Kind: space.Integer, Low: 1, High: 100, Log: true, Default: "10"},
		{Name: "momentum", Kind: space.Real, High: 0.99, Default: "0"},
		{Name: "forget", Kind: space.Real, Low: 0.001, High: 0.5, Log: true, Default: "0.01", When: `rule == "adam"`},
		choice("schedule", "constant", "linear", "inverse"),
		{Name: "warmup", Kind: space.Real, High: 0.5, Default: "0"},
		{Name: "clip", Kind: space.Real, Low: 0.01, High: 100, Log: true, Default: "100"},
		{Name: "averaged", Kind: space.Real, High: 1, Default: "0"},
	},
	best: "rule=adagrad rate=1.3 batch=1 momentum=0.64 schedule=inverse warmup=0.04 clip=0.052 averaged=0.6",
	run:  descend,
}

const inputs = 12

type regression struct{ truth, spread [inputs]float64 }

// gradient is that of a batch of fresh examples, with each residual clipped.
func (r *regression) gradient(weights *[inputs]float64, batch int, clip float64, luck *rand.Rand) (gradient [inputs]float64) {
	for range batch {
		var x [inputs]float64
		residual := 0.05 * (luck.Float64() - 0.5) / (0.02 + luck.Float64())
		for k := range x {
			x[k] = r.spread[k] * (2*luck.Float64() - 1)
			residual += x[k] * (weights[k] - r.truth[k])
		}
		for k := range x {
			gradient[k] += min(max(residual, -clip), clip) * x[k] / float64(batch)
		}
	}
	return gradient
}

func descend(c space.Config, instance, luck *rand.Rand, _ func(float64) bool) float64 {
	const examples = 800
	var r regression
	for k := range inputs {
		r.truth[k], r.spread[k] = instance.NormFloat64(), 3*math.Pow(20, -instance.Float64())
	}
	rule, schedule, batch := c.Text("rule"), c.Text("schedule"), c.Int("batch")
	rate, momentum, forget := c.Float("rate"), c.Float("momentum"), c.Float("forget")
	warmup, clip, averaged := c.Float("warmup"), c.Float("clip"), c.Float("averaged")
	var weights, drift, energy, mean [inputs]float64
	steps, counted := examples/batch, 0.0
	for step := range steps {
		done := (float64(step) + 0.5) / float64(steps)
		length := rate * min(done/warmup, 1)
		switch schedule {
		case "linear":
			length *= 1 - done
		case "inverse":
			length /= 1 + 20*done
		}
		for k, g := range r.gradient(&weights, batch, clip, luck) {
			drift[k] = momentum*drift[k] + (1-momentum)*g
			scale := 1.0
			switch rule {
			case "adam":
				energy[k] += max(forget, 1/float64(step+1)) * (g*g - energy[k])
				scale = math.Sqrt(energy[k])
			case "adagrad":
				energy[k] += g * g
				scale = math.Sqrt(energy[k])
			case "sign":
				scale = math.Abs(drift[k])
			}
			weights[k] -= length * drift[k] / (scale + 1e-12)
		}
		if done > 1-averaged || step == steps-1 {
			counted++
			for k := range mean {
				mean[k] += (weights[k] - mean[k]) / counted
			}
		}
	}
	excess := 0.0
	for k := range mean {
		miss := r.spread[k] * (mean[k] - r.truth[k])
		excess += miss * miss
	}
	return math.Log10(excess)
}
