package classes

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
	"racetune/racing"
	"racetune/space"
)

// A matrix runs the leaders of all classes on the instances of all classes.
type matrix struct {
	configs []space.Config
	blocks  []*block
	// losses[instance] holds a scale-free loss for each configuration, or is nil. score fills it in.
	losses [][]float64
	single int // the best configuration for all instances together
}

// newMatrix queues a matrix of at most so many blocks. The classes take turns by
// their shares, so that a small one has its part. It keeps back a share of each class's instances.
func (t *searches) newMatrix(configs []space.Config, blocks int, keptBack float64) *matrix {
	p := &matrix{configs: configs}
	var order []int
	turns := make([]float64, t.Instances)
	for _, m := range t.members {
		used := t.shuffled(m.instances)[int(keptBack*float64(len(m.instances))):]
		for place, i := range used {
			turns[i] = (float64(place) + 0.5) / m.share
		}
		order = append(order, used...)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(turns[a], turns[b]) })
	if t.Deterministic {
		blocks = min(blocks, len(order))
	}
	for n := range blocks {
		p.blocks = append(p.blocks, t.queue.add(configs, order[n%len(order)]))
	}
	return p
}

func (t *searches) shuffled(instances []int) []int {
	order := slices.Clone(instances)
	t.rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	return order
}

// score turns the matrix's results into losses, and finds the best configuration for all.
func (t *searches) score(p *matrix) {
	p.losses = t.scaleFree(p.blocks)
	own := t.ownLosses(p.blocks)
	// Each class counts by its size, not by how many of its instances were used.
	totals := make([]float64, len(p.configs))
	for _, m := range t.members {
		floats.AddScaled(totals, float64(len(m.instances)), meanRow(own, m.instances, len(p.configs)))
	}
	p.single = floats.MinIdx(totals)
}

func (t *searches) ownLosses(blocks []*block) [][]float64 {
	return meanByInstance(t.Instances, blocks, func(s *block) []float64 { return t.Losses(s.instance, s.results) })
}

// scaleFree gives each instance's losses. Ranks are sensitive whatever an
// instance's scale, but only the objective's own unit knows what a loss costs,
// so a goal that has a unit gets half of each.
func (t *searches) scaleFree(blocks []*block) [][]float64 {
	ranks := meanByInstance(t.Instances, blocks, func(s *block) []float64 { return racing.RanksFunc(s.results, objective.Compare) })
	own := t.ownLosses(blocks)
	standardise(ranks)
	standardise(own)
	for i, row := range ranks {
		if row != nil {
			floats.Add(row, own[i])
		}
	}
	return ranks
}

// ranked lists the matrix's configurations, the best on these instances first.
func (p *matrix) ranked(instances []int) []int {
	means := meanRow(p.losses, instances, len(p.configs))
	order := make([]int, len(means))
	for c := range order {
		order[c] = c
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(means[a], means[b]) })
	return order
}

// favourites are the few configurations with which a class's last search starts.
func (p *matrix) favourites(instances []int) []space.Config {
	var configs []space.Config
	for _, c := range p.ranked(instances)[:min(len(p.configs), inheritedStarts)] {
		configs = append(configs, p.configs[c])
	}
	return configs
}

func meanByInstance(instances int, blocks []*block, values func(*block) []float64) [][]float64 {
	rows, counts := make([][]float64, instances), make([]float64, instances)
	for _, s := range complete(blocks) {
		if counts[s.instance]++; rows[s.instance] == nil {
			rows[s.instance] = values(s)
		} else {
			floats.Add(rows[s.instance], values(s))
		}
	}
	for i, row := range rows {
		if row != nil {
			floats.Scale(1/counts[i], row)
		}
	}
	return rows
}

func meanRow(rows [][]float64, instances []int, width int) []float64 {
	mean, n := make([]float64, width), 0.0
	for _, i := range instances {
		if rows[i] != nil {
			floats.Add(mean, rows[i])
			n++
		}
	}
	floats.Scale(1/max(n, 1), mean)
	return mean
}

// standardise centres each row, and scales all by one factor to a deviation of 1.
func standardise(rows [][]float64) {
	for _, row := range rows {
		if row != nil {
			floats.AddConst(-stat.Mean(row, nil), row)
		}
	}
	if deviation := stat.PopStdDev(slices.Concat(rows...), nil); deviation > 0 {
		for _, row := range rows {
			floats.Scale(1/deviation, row)
		}
	}
}
