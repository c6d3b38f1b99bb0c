package classes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/space"
	"racetune/tuner/internal/search"
)

// A matrix holds what the runs show of a portfolio, in the user's objective.
type matrix struct {
	configs []space.Config
	// regrets[i][k] is the mean by which configuration k was behind the best of its blocks on
	// instance i. It is NaN if k has met no other there, and the row is nil if none has.
	regrets [][]float64
	runs    [][]int
	blocks  []int // by instance
}

func (e *evidence) newMatrix(configs []space.Config) *matrix {
	m := &matrix{configs: configs, regrets: make([][]float64, e.Instances), runs: make([][]int, e.Instances), blocks: make([]int, e.Instances)}
	column := map[string]int{}
	for k, c := range configs {
		if !e.refuted(c) {
			column[c.Key()] = k
		}
	}
	for _, block := range e.blocks {
		var places, columns []int
		for _, place := range block {
			if k, ok := column[e.runs[place].Config.Key()]; ok && !slices.Contains(columns, k) {
				places, columns = append(places, place), append(columns, k)
			}
		}
		if len(places) < 2 {
			continue
		}
		i := e.runs[places[0]].Instance
		if m.blocks[i]++; m.regrets[i] == nil {
			m.regrets[i], m.runs[i] = make([]float64, len(configs)), make([]int, len(configs))
		}
		losses := e.Losses(i, e.results(places))
		for at, k := range columns {
			m.regrets[i][k] += min(losses[at]-floats.Min(losses), maxRegret)
			m.runs[i][k]++
		}
	}
	for i, row := range m.regrets {
		for k := range row {
			row[k] /= float64(m.runs[i][k])
		}
	}
	return m
}

// maxRegret keeps sums of squares finite.
const maxRegret = 1e100

// means gives each configuration's mean regret on some instances, or maxRegret if it has not run on any.
func (m *matrix) means(instances []int) []float64 {
	means := make([]float64, len(m.configs))
	for k := range means {
		sum, n := 0.0, 0.0
		for _, i := range instances {
			if m.regrets[i] != nil && m.runs[i][k] > 0 {
				sum, n = sum+m.regrets[i][k], n+1
			}
		}
		if means[k] = maxRegret; n > 0 {
			means[k] = sum / n
		}
	}
	return means
}

// saving is by how much a did better than b on an instance, and false unless both have run there.
func (m *matrix) saving(instance, a, b int) (float64, bool) {
	if m.regrets[instance] == nil {
		return 0, false
	}
	saving := m.regrets[instance][b] - m.regrets[instance][a]
	return saving, !math.IsNaN(saving)
}

func (m *matrix) candidate(k int, instances []int) search.Candidate {
	c := search.Candidate{Config: m.configs[k]}
	for _, i := range instances {
		if m.runs[i] != nil {
			c.Runs += m.runs[i][k]
		}
	}
	return c
}

func (m *matrix) column(c space.Config) int {
	return slices.IndexFunc(m.configs, func(other space.Config) bool { return other.Key() == c.Key() })
}

// savings lists saving over the instances on which it is known.
func (m *matrix) savings(instances []int, a, b int) []float64 {
	var savings []float64
	for _, i := range instances {
		if saving, measured := m.saving(i, a, b); measured {
			savings = append(savings, saving)
		}
	}
	return savings
}
