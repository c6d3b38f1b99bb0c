package tuner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/racing"
	"racetune/space"
	"racetune/tuner/internal/split"
)

const (
	// duelLevel is one-sided, for a duel's first look. The second has twice this.
	duelLevel = 0.05
	// weakestClaim is the t score on the panel below which a class is not worth a duel.
	weakestClaim = 1.5
)

// A claim says that a class needs its own configuration: that of its best rival would not do.
type claim struct {
	class, rival int
	strength     float64 // the t score on the panel
}

// A duel tests a claim on runs that had no part in choosing it.
type duel struct {
	rival    int
	order    []int // the instances, those that the panel did not use first
	sittings []*sitting
	looks    int
	won      bool
	evidence string
}

// claims lists each class's claim, the weakest first.
func (p *learnedPlan) claims() []claim {
	classes := p.tree.Classes()
	if len(classes) < 2 {
		return nil
	}
	var claims []claim
	for _, class := range classes {
		members := p.tree.Members(class)
		ranked := p.panel.ranked(members)
		rival := ranked[slices.IndexFunc(ranked, func(c int) bool { return c != class && slices.Contains(classes, c) })]
		var own, other []float64
		for _, i := range members {
			if row := p.panel.losses[i]; row != nil {
				own, other = append(own, row[class]), append(other, row[rival])
			}
		}
		claims = append(claims, claim{class, rival, racing.PairedT(other, own).Statistic})
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(a.strength, b.strength) })
	return claims
}

// mergeWhile gives up the weakest of the claims that fail, until none does.
func (p *learnedPlan) mergeWhile(fails func(claim) bool) {
	for {
		claims := p.claims()
		weakest := slices.IndexFunc(claims, fails)
		if weakest < 0 {
			return
		}
		p.tree.Join(claims[weakest].class, claims[weakest].rival)
	}
}

func (p *learnedPlan) mergeWeak() {
	p.mergeWhile(func(c claim) bool { return c.strength < weakestClaim })
	for !p.fits() {
		p.mergeCheapest()
	}
}

// mergeCheapest joins the two classes that lose least by sharing the configuration that is best for both.
func (p *learnedPlan) mergeCheapest() {
	classes := p.tree.Classes()
	totals := map[int][]float64{}
	for _, class := range classes {
		totals[class] = make([]float64, len(p.panel.configs))
		for _, i := range p.tree.Members(class) {
			if row := p.panel.losses[i]; row != nil {
				floats.Add(totals[class], row)
			}
		}
	}
	var first, second, shared int
	least, both := math.Inf(1), make([]float64, len(p.panel.configs))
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
	p.mergeWhile(func(c claim) bool { return p.duels[c.class] == nil || !p.duels[c.class].won })
	p.mergeWhile(func(claim) bool { return !p.fits() })
}

// fits reports whether the classes can be written in the rows allowed.
func (p *learnedPlan) fits() bool {
	list := p.tree.List(p.columns)
	return list != nil && len(list) <= p.maxRows
}

// duel judges the duels so far, merges the classes that lost, and queues the runs that are still needed.
func (p *learnedPlan) duel() {
	lost := map[claim]bool{}
	for class, d := range p.duels {
		if !d.won {
			lost[claim{class: class, rival: d.rival}] = p.judge(d)
		}
	}
	// A class whose rival has been merged away gets a new duel, against the rival that it has now.
	p.mergeWhile(func(c claim) bool { return lost[claim{class: c.class, rival: c.rival}] })

	open := false
	for _, c := range p.claims() {
		d := p.duels[c.class]
		if d == nil || !d.won && d.rival != c.rival {
			d = &duel{rival: c.rival, order: p.freshFirst(p.tree.Members(c.class))}
			p.duels[c.class] = d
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
		if p.panel.losses[i] == nil {
			fresh = append(fresh, i)
		} else if !p.Deterministic {
			used = append(used, i)
		}
	}
	return append(fresh, used...)
}

// extend queues the runs for a duel's next look. The second is twice as long as the first.
func (p *learnedPlan) extend(d *duel, c claim) {
	d.looks++
	pairs := d.looks * min(max(p.total/200, 6), 16)
	if p.Deterministic {
		pairs = min(pairs, len(d.order)-len(d.sittings))
	}
	configs := []space.Config{p.panel.configs[c.class], p.panel.configs[c.rival]}
	for range pairs {
		d.sittings = append(d.sittings, p.exams.add(configs, d.order[len(d.sittings)%len(d.order)]))
	}
}

// judge marks a duel as won if it is, and reports whether it is lost. To win, a class must
// be ahead in the objective, and beyond chance either in that or in the number of wins.
func (p *learnedPlan) judge(d *duel) (lost bool) {
	var signs, savings []float64
	wins := 0
	for _, s := range complete(d.sittings) {
		sign, losses := Compare(s.results[1], s.results[0]), p.losses(s.instance, s.results)
		signs, savings = append(signs, float64(sign)), append(savings, losses[1]-losses[0])
		wins += max(sign, 0)
	}
	zeros, chance := make([]float64, len(signs)), 1.0
	if floats.Sum(signs) > 0 {
		chance = racing.Wilcoxon(signs, zeros).P / 2
	}
	if t := racing.PairedT(savings, zeros); p.Objective.Goal != Quality && t.Statistic > 0 {
		chance = math.Min(chance, max(t.P, math.Ldexp(1, -len(signs))))
	}
	saving := floats.Sum(savings)
	d.won = saving >= 0 && chance < duelLevel*float64(d.looks)
	d.evidence = fmt.Sprintf("won %d of %d new runs against the best other row (p = %.2g)", wins, len(signs), chance)
	return !d.won && (d.looks >= 2 || saving <= 0 && floats.Sum(signs) <= 0)
}

func (p *learnedPlan) announce(row int, rule split.Rule) {
	if len(p.list) > 1 {
		p.emit(Split, row, p.panel.configs[rule.Class], p.duels[rule.Class].evidence)
	}
}
