package algorithms

import (
	"math"
	"math/rand/v2"
	"slices"

	"racetune/space"
)

// swarm is particle swarm optimisation with 1,500 evaluations of a bent valley. Its good
// settings lie along the curved edge beyond which the swarm flies apart.
var swarm = Problem{
	Name: "swarm",
	Params: []space.Param{
		{Name: "size", Kind: space.Integer, Low: 3, High: 150, Log: true, Default: "40"},
		{Name: "inertia", Kind: space.Real, High: 1.1, Default: "0.9"},
		{Name: "cooling", Kind: space.Real, High: 1, Default: "0"},
		{Name: "own", Kind: space.Real, High: 3, Default: "1.5"},
		{Name: "social", Kind: space.Real, High: 3, Default: "1.5"},
		choice("listens", "ring", "all", "random"),
		{Name: "speed", Kind: space.Real, Low: 0.01, High: 10, Log: true, Default: "2"},
		choice("walls", "stop", "bounce", "open"),
	},
	best: "size=15 inertia=0.44 cooling=0.386 own=1.6 social=1.84 listens=all speed=2 walls=bounce",
	run:  fly,
}

type particle struct {
	at, velocity, best []float64
	lowest             float64
}

func fly(c space.Config, instance, luck *rand.Rand, goOn func(float64) bool) float64 {
	const evaluations, wall = 1500, 5
	n, height := bentValley(instance)
	flock, leader := make([]particle, c.Int("size")), 0
	for i := range flock {
		at := make([]float64, n)
		for k := range at {
			at[k] = wall * (2*luck.Float64() - 1)
		}
		if flock[i] = (particle{at, make([]float64, n), slices.Clone(at), height(at)}); flock[i].lowest < flock[leader].lowest {
			leader = i
		}
	}
	inertia, cooling, own, social, speed := c.Float("inertia"), c.Float("cooling"), c.Float("own"), c.Float("social"), c.Float("speed")
	listens := c.Text("listens")
	rebound, walled := map[string]float64{"stop": 0, "bounce": -1}[c.Text("walls")]
	for step := len(flock); step < evaluations && goOn(flock[leader].lowest); step++ {
		i := step % len(flock)
		p, guide := &flock[i], &flock[leader]
		switch listens {
		case "ring":
			guide = better(p, better(&flock[(step+1)%len(flock)], &flock[(step-1)%len(flock)]))
		case "random":
			guide = better(p, better(&flock[luck.IntN(len(flock))], &flock[luck.IntN(len(flock))]))
		}
		kept := inertia * (1 - cooling*float64(step)/evaluations)
		for k, x := range p.at {
			v := min(max(kept*p.velocity[k]+own*luck.Float64()*(p.best[k]-x)+social*luck.Float64()*(guide.best[k]-x), -speed), speed)
			if x += v; walled && math.Abs(x) > wall {
				x, v = math.Copysign(wall, x), rebound*v
			}
			p.at[k], p.velocity[k] = x, v
		}
		if h := height(p.at); h < p.lowest {
			copy(p.best, p.at)
			if p.lowest = h; h < flock[leader].lowest {
				leader = i
			}
		}
	}
	return math.Log10(flock[leader].lowest + 1e-9)
}

func better(a, b *particle) *particle {
	if b.lowest < a.lowest {
		return b
	}
	return a
}

func bentValley(instance *rand.Rand) (n int, height func([]float64) float64) {
	floor, bend := make([]float64, 6+instance.IntN(7)), 0.3*instance.Float64()
	for k := range floor {
		floor[k] = 8*instance.Float64() - 4
	}
	return len(floor), func(x []float64) (sum float64) {
		before := 0.0
		for k, target := range floor {
			d := x[k] - target
			off := d - bend*before*before
			sum, before = sum+math.Abs(d)+3*off*off, d
		}
		return sum
	}
}
