package classes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/objective"
	"racetune/racing"
	"racetune/space"
	"racetune/tuner/internal/classes/split"
	"racetune/tuner/internal/search"
)

// A hypothesis says that a class needs its own configuration: that of its best challenger would not do.
type hypothesis struct {
	class, challenger int
	strength          float64 // the t score on the matrix
}

// A validation tests a hypothesis on runs that had no part in choosing it.
type validation struct {
	challenger int
	order      []int // the instances, those that the matrix did not use first
	blocks     []*block
	looks      int
	won        bool
	evidence   string
}

// hypotheses lists each class's hypothesis, the weakest first.
func (p *learnedPlan) hypotheses() []hypothesis {
	classes := p.tree.Classes()
	if len(classes) < 2 {
		return nil
	}
	var hypotheses []hypothesis
	for _, class := range classes {
		members := p.tree.Members(class)
		ranked := p.matrix.ranked(members)
		challenger := ranked[slices.IndexFunc(ranked, func(c int) bool { return c != class && slices.Contains(classes, c) })]
		var own, other []float64
		for _, i := range members {
			if row := p.matrix.losses[i]; row != nil {
				own, other = append(own, row[class]), append(other, row[challenger])
			}
		}
		hypotheses = append(hypotheses, hypothesis{class, challenger, racing.PairedT(other, own).Statistic})
	}
	slices.SortStableFunc(hypotheses, func(a, b hypothesis) int { return cmp.Compare(a.strength, b.strength) })
	return hypotheses
}

// mergeWhile gives up the weakest of the hypotheses that fail, until none does.
func (p *learnedPlan) mergeWhile(fails func(hypothesis) bool) {
	for {
		hypotheses := p.hypotheses()
		weakest := slices.IndexFunc(hypotheses, fails)
		if weakest < 0 {
			return
		}
		p.tree.Join(hypotheses[weakest].class, hypotheses[weakest].challenger)
	}
}

func (p *learnedPlan) mergeWeak() {
	p.mergeWhile(func(c hypothesis) bool { return c.strength < weakestHypothesis })
	for !p.fits() {
		p.mergeCheapest()
	}
}

// mergeCheapest joins the two classes that lose least by sharing the configuration that is best for both.
func (p *learnedPlan) mergeCheapest() {
	classes := p.tree.Classes()
	totals := map[int][]float64{}
	for _, class := range classes {
		totals[class] = make([]float64, len(p.matrix.configs))
		for _, i := range p.tree.Members(class) {
			if row := p.matrix.losses[i]; row != nil {
				floats.Add(totals[class], row)
			}
		}
	}
	var first, second, shared int
	least, both := math.Inf(1), make([]float64, len(p.matrix.configs))
	for place, a := range classes {
		for _, b := range classes[:place] {
			best := floats.MinIdx(floats.AddTo(both, totals[a], totals[b]))
			if cost := both[best] - totals[a][a] - totals[b][b]; cost < least {
				least, first, second, shared = cost, a, b, best
			}
		}
	}
	p.tree.Join(first, shared)
	p.tree.Join(second, shared)
}

func (p *learnedPlan) mergeUnproven() {
	p.mergeWhile(func(c hypothesis) bool { return p.validations[c.class] == nil || !p.validations[c.class].won })
	p.mergeWhile(func(hypothesis) bool { return !p.fits() })
}

// fits reports whether the classes can be written in the rows allowed.
func (p *learnedPlan) fits() bool {
	list := p.tree.List(p.columns)
	return list != nil && len(list) <= p.maxRows
}

// validation judges the validations so far, merges the classes that lost, and queues the runs that are still needed.
func (p *learnedPlan) validation() {
	lost := map[hypothesis]bool{}
	for class, d := range p.validations {
		if !d.won {
			lost[hypothesis{class: class, challenger: d.challenger}] = p.judge(d)
		}
	}
	// A class whose challenger has been merged away gets a new validation, against the challenger that it has now.
	p.mergeWhile(func(c hypothesis) bool { return lost[hypothesis{class: c.class, challenger: c.challenger}] })

	open := false
	for _, c := range p.hypotheses() {
		d := p.validations[c.class]
		if d == nil || !d.won && d.challenger != c.challenger {
			d = &validation{challenger: c.challenger, order: p.freshFirst(p.tree.Members(c.class))}
			p.validations[c.class] = d
		}
		if !d.won {
			p.extend(d, c)
			open = true
		}
	}
	if !open {
		p.finish()
	}
}

func (p *learnedPlan) freshFirst(instances []int) []int {
	var fresh, used []int
	for _, i := range p.shuffled(instances) {
		if p.matrix.losses[i] == nil {
			fresh = append(fresh, i)
		} else if !p.Deterministic {
			used = append(used, i)
		}
	}
	return append(fresh, used...)
}

// extend queues the runs for a validation's next look. The second is twice as long as the first.
func (p *learnedPlan) extend(d *validation, c hypothesis) {
	d.looks++
	pairs := d.looks * min(max(p.total/runsPerPair, minPairs), maxPairs)
	if p.Deterministic {
		pairs = min(pairs, len(d.order)-len(d.blocks))
	}
	configs := []space.Config{p.matrix.configs[c.class], p.matrix.configs[c.challenger]}
	for range pairs {
		d.blocks = append(d.blocks, p.queue.add(configs, d.order[len(d.blocks)%len(d.order)]))
	}
}

// judge marks a validation as won if it is, and reports whether it is lost. To win, a class must
// be ahead in the objective, and beyond chance either in that or in the number of wins.
func (p *learnedPlan) judge(d *validation) (lost bool) {
	var signs, savings []float64
	wins := 0
	for _, s := range complete(d.blocks) {
		sign, losses := objective.Compare(s.results[1], s.results[0]), p.Losses(s.instance, s.results)
		signs, savings = append(signs, float64(sign)), append(savings, losses[1]-losses[0])
		wins += max(sign, 0)
	}
	zeros, chance := make([]float64, len(signs)), 1.0
	if floats.Sum(signs) > 0 {
		chance = racing.Wilcoxon(signs, zeros).P / 2
	}
	if t := racing.PairedT(savings, zeros); p.Objective.Goal != objective.Quality && t.Statistic > 0 {
		chance = math.Min(chance, max(t.P, math.Ldexp(1, -len(signs))))
	}
	saving := floats.Sum(savings)
	d.won = saving >= 0 && chance < validationLevel*float64(d.looks)
	d.evidence = fmt.Sprintf("won %d of %d new runs against the best other row (p = %.2g)", wins, len(signs), chance)
	return !d.won && (d.looks >= 2 || saving <= 0 && floats.Sum(signs) <= 0)
}

func (p *learnedPlan) announce(row int, rule split.Rule) {
	if len(p.list) > 1 {
		p.Emit(search.Split, row, p.matrix.configs[rule.Class], p.validations[rule.Class].evidence)
	}
}
